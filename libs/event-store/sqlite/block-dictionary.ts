/** Text that most blocks would otherwise spell out. It is part of the stored format: never change a byte of it. */
export const BLOCK_DICTIONARY = Buffer.from(
  [
    '{"type":"InstanceCreated","v":1,"streams":["inventory-","instance-","lock-","order-"],"command":"LockInventory",',
    '"data":{"productId":"","instanceId":"","lockId":"","orderId":"","owner":"","serialNumber":"","features":{},',
    '"blockades":[{"quantity":{"amount":"1","unit":"pcs"},"expiresAt":null,"status":"","name":"PostTransaction"',
    '{"position":1,"recordedAt":"","actor":"anonymous","correlationId":"","writer":""}\n',
    ' {"type":"TransactionPosted","v":1,"streams":["transaction-"],"command":"Transfer",',
    '"data":{"transactionId":"","type":"TRANSFER","occurredAt":"","appliesAt":""}}\n',
    ' {"type":"AccountDebited","v":1,"streams":["account-","transaction-"],"command":"Transfer",',
    '"data":{"entryId":":1","transactionId":"","accountId":"","amount":{"amount":"1.00","currency":"EUR"},',
    '"appliesAt":""}}\n {"type":"AccountCredited","v":1,"streams":["account-","key-"],\n',
    '[["",{"fingerprint":"","value":{"id":"","type":"TRANSFER","occurredAt":"","appliesAt":"","recordedAt":"",',
    '"metadata":{},"reverses":null,"reversedBy":null,"entries":[{"id":":1","type":"DEBIT",',
    '"amount":{"amount":"-1.00","currency":"USD"},"accountId":"","transactionId":"","occurredAt":"","appliesAt":"",',
    '"validity":{"from":null,"to":null},"appliedTo":null,"reverses":null,"metadata":{},',
    '"remaining":{"amount":"1.00","currency":"PLN"}},{"id":":2","type":"CREDIT","amount":{"amount":"}}]}}]]\n',
  ].join(''),
);
