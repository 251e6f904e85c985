import { CommandGateway } from '@daybook/engine';
import { MessageLimit } from '../../apps/server/bus/message-limit';
import { money, step } from '../support/client';
import { atLeast, describeWithBroker, openBus, problemOfLetter } from '../support/rabbitmq';
import { openAccount, positionsOf, range, servedBus, transfer, transferred } from './setup';

const BROKER_LIMIT = 16 * 1024 * 1024;
const metadataOf = (keys: number) => Object.fromEntries(range(keys).map((n) => [`k${n}`, 'x'.repeat(4000)]));

/** No event or command is as large as the real broker's limit. */
function pretendLimit(limit: number) {
  jest.spyOn(MessageLimit.prototype, 'roomFor').mockImplementation(async (bytes) => Math.min(bytes, limit));
}

/** A small batch with an answer of 20 MB: each entry repeats the metadata, and each duplicate the transaction. */
function withLargeAnswer() {
  const entries = range(40).map((n) => ({
    accountId: n % 2 ? 'bank' : 'other',
    type: n % 2 ? 'DEBIT' : 'CREDIT',
    amount: money(1),
  }));
  const duplicate = step('PostTransaction', { type: 'LARGE', entries, metadata: metadataOf(4) }, 'large');
  const commands = [
    step('OpenAccount', openAccount('other').data, 'other'),
    step('Transfer', transfer(1).data, 'small'),
    ...Array(30).fill(duplicate),
  ];
  return { pattern: 'Batch', data: { commands } };
}

describeWithBroker("messages past the broker's limit", () => {
  test('the limit is learnt without harm to any channel in use', async () => {
    const bus = await openBus();
    const limit = new MessageLimit(bus.connection);
    const sizes = [10, 100_000, BROKER_LIMIT + 1, BROKER_LIMIT];
    expect(await Promise.all(sizes.map((size) => limit.roomFor(size)))).toEqual([
      10,
      100_000,
      BROKER_LIMIT,
      BROKER_LIMIT,
    ]);
    expect(await bus.waiting()).toBe(0);
  });

  test('a command whose reply would not fit is refused before it is committed, unless it asks for none', async () => {
    const { bus, api } = await servedBus();
    const packet = withLargeAnswer();
    expect((await bus.ask(packet)).body.err).toMatchObject({ code: 'TOO_LARGE' });
    expect(await transferred(api)).toEqual([]);
    bus.send(packet);
    await bus.ask(transfer(2));
    expect(await transferred(api)).toEqual([1, 2]);
  });

  test('an answer that turns out too large is left out of its reply, and the queue moves on', async () => {
    const { bus, api, app, health } = await servedBus();
    const packet = withLargeAnswer();
    // As when the broker's limit is lower than was expected.
    const gateway = app.get(CommandGateway);
    const sendNamed = gateway.sendNamed.bind(gateway);
    const send = jest
      .spyOn(gateway, 'sendNamed')
      .mockImplementation((name, body, options) =>
        sendNamed(name, body, { ...options, maxAnswerBytes: undefined }),
      );
    const [{ body, properties }] = await Promise.all([bus.ask(packet), bus.ask(transfer(2))]);
    expect(body.response).toEqual({
      omitted: expect.stringContaining(`${BROKER_LIMIT} bytes`),
      position: properties.headers['Daybook-Position'],
    });
    expect(properties.headers['Daybook-Omitted']).toBe(true);
    expect([await transferred(api), send.mock.calls.length, (await health()).error]).toEqual([
      [1, 2],
      2,
      null,
    ]);
  });

  test('a dead letter is cut, and an event keeps its place without its data', async () => {
    const { bus, api } = await servedBus();
    pretendLimit(5000);
    bus.send(Buffer.alloc(6000, '{'));
    const [letter] = await atLeast(1, bus.dead);
    expect([letter.text.length, letter.properties.headers['Daybook-Omitted']]).toEqual([5000, true]);
    expect(problemOfLetter(letter).code).toBe('VALIDATION_FAILED');

    await api.post('/accounts', { ...openAccount('large').data, metadata: metadataOf(2) });
    await api.post('/accounts', openAccount('small').data);
    const events = await atLeast(4, bus.events);
    expect(positionsOf(events)).toEqual(range(4));
    expect(events[2].body).toMatchObject({ type: 'AccountOpened', streams: [], data: null });
    expect(events.map(({ properties }) => properties.headers['Daybook-Omitted'] === true)).toEqual([
      false,
      false,
      true,
      false,
    ]);
  });
});
