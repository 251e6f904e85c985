import { CommandGateway } from '@daybook/engine';
import { outcomeUnknown, storeUnavailable } from '@daybook/event-store';
import { BusStatus } from '../../apps/server/bus/bus-status';
import { atLeast, brokerProxy, describeWithBroker, openBus, problemOfLetter } from '../support/rabbitmq';
import { eventually } from '../support/scratch';
import { batch, openAccount, positionsOf, range, serve, servedBus, transfer, transferred } from './setup';

describeWithBroker('the bus in an outage', () => {
  test('while the store is down commands wait, unanswered and in order', async () => {
    const { bus, api, app, log, health } = await servedBus();
    const append = jest.spyOn(log, 'append').mockRejectedValue(storeUnavailable('the disk is full'));
    bus.send(batch([transfer(1), transfer(2)], false));
    for (const n of [3, 4, 5]) bus.send(transfer(n), { replyTo: bus.replyTo });
    await eventually(async () => /^Taking commands failed: .*the disk is full$/.test((await health()).error));
    expect((await app.inject('/metrics')).body).toContain('daybook_bus_stuck{transport="amqp"} 1');
    expect(bus.replies).toEqual([]);

    append.mockRestore();
    await atLeast(3, bus.replies);
    expect(await transferred(api)).toEqual(range(5));
    expect(bus.dead).toEqual([]);
    await eventually(async () => (await health()).error === null);
  });

  test('a command is not refused for want of one that met an outage', async () => {
    const bus = await openBus();
    const proxy = await brokerProxy();
    proxy.cut();
    const gateway = (await serve(bus, { amqpUrl: proxy.url })).app.get(CommandGateway);
    // Only the first command is hit, and once.
    const send = jest.spyOn(gateway, 'sendNamed').mockRejectedValueOnce(storeUnavailable('a read timed out'));
    for (const id of ['bank', 'cash']) bus.send(openAccount(id));
    const reply = bus.ask(transfer(1));
    await bus.channel.waitForConfirms();
    proxy.mend();
    expect((await reply).body.err).toBeUndefined();
    expect(send.mock.calls.length).toBeGreaterThan(3);
  });

  test('a write that landed unseen is not repeated, even without a key', async () => {
    const { bus, api, log, health } = await servedBus();
    const append = log.append.bind(log);
    const inDoubt = jest.spyOn(log, 'append').mockImplementation(async (after, commits) => {
      await append(after, commits);
      throw outcomeUnknown('timed out');
    });
    bus.send(transfer(1));
    await eventually(async () => (await health()).error?.includes('did not say'));
    inDoubt.mockRestore();
    await bus.ask(transfer(1));
    expect(await transferred(api)).toEqual([1, 1]);
  });

  test('a connection that breaks before the reply is confirmed redelivers, and nothing is applied twice', async () => {
    const proxy = await brokerProxy();
    const { bus, api } = await servedBus({ amqpUrl: proxy.url });
    await bus.ask(transfer(1));
    await bus.ask(transfer(2), { messageId: 'acknowledgement may be lost' });
    proxy.swallow();
    const reply = bus.ask(transfer(3));
    await proxy.hasSwallowed('isDisposed');
    proxy.cut();
    proxy.mend();
    expect((await reply).body.err).toBeUndefined();
    expect(await transferred(api)).toEqual([1, 2, 3]);
  });

  test('a dead letter that was not confirmed is written again', async () => {
    const proxy = await brokerProxy();
    const { bus } = await servedBus({ amqpUrl: proxy.url });
    await bus.ask(transfer(1), { messageId: 'acknowledgement may be lost' });
    proxy.swallow();
    bus.send(Buffer.from('{'));
    await proxy.hasSwallowed('Daybook-Problem');
    proxy.cut();
    proxy.mend();
    expect((await atLeast(1, bus.dead)).map(({ text }) => text)).toEqual(['{']);
  });

  test('REST is served while the broker is away, and the bus catches up', async () => {
    const bus = await openBus();
    const proxy = await brokerProxy();
    proxy.cut();
    const { api, app } = await serve(bus, { amqpUrl: proxy.url });
    const status = app.get(BusStatus);
    await api.post('/accounts', openAccount('bank').data);
    expect(status).toEqual({ connected: false, publishedPosition: 0 });
    proxy.mend();
    expect(positionsOf(await atLeast(1, bus.events))).toEqual([1]);
    await eventually(() => status.report().error === null);
    expect(status.connected).toBe(true);
    proxy.cut();
    await eventually(() => !status.connected);
    expect(status.report().error).toMatch(/RabbitMQ is out of reach/);
  });

  test('deleted queues are declared again', async () => {
    const { bus } = await servedBus();
    await bus.channel.deleteQueue(bus.names.commands);
    await eventually(async () => (await bus.channel.assertQueue(bus.names.commands)).consumerCount === 1);
    await bus.channel.deleteQueue(bus.names.dead);
    await bus.ask(Buffer.from('{'));
    await eventually(async () => (await bus.channel.assertQueue(bus.names.dead)).messageCount === 1);
    const [letter] = await atLeast(1, await bus.listen(bus.names.dead));
    expect(problemOfLetter(letter).code).toBe('VALIDATION_FAILED');
  });
});
