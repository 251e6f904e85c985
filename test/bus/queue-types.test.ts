import { setTimeout as sleep } from 'node:timers/promises';
import { CommandGateway } from '@daybook/engine';
import { storeUnavailable } from '@daybook/event-store';
import { fail } from '@daybook/kernel';
import { Election } from '../../apps/server/bus/election';
import { MessageLimit } from '../../apps/server/bus/message-limit';
import { Shift } from '../../apps/server/bus/shift';
import { connect } from 'amqplib';
import { AMQP_URL, atLeast, describeWithBroker, openBus, problemOfLetter } from '../support/rabbitmq';
import { afterFile, eventually } from '../support/scratch';
import { openAccount, positionsOf, range, serve, servedBus, transfer, transferred } from './setup';

const QUORUM = { 'x-queue-type': 'quorum' };
const OUTAGE = storeUnavailable('the disk is full');

/** As a server has it: on a connection of its own. */
async function newShift() {
  const connection = await connect(AMQP_URL, { noDelay: true });
  afterFile(() => connection.close());
  return new Shift(
    connection,
    await connection.createConfirmChannel(),
    new MessageLimit(connection),
    () => undefined,
  );
}

describeWithBroker('queues of either type', () => {
  test.each([
    ['classic', undefined],
    ['quorum', QUORUM],
  ])('of servers that claim a %s queue at once, one wins, until its channel closes', async (_, type) => {
    const { names, channel } = await openBus(type);
    const shifts = await Promise.all(range(3).map(newShift));
    const claim = (shift: Shift) => new Election(names.commands).claim(shift, () => undefined);
    const won = await Promise.all(shifts.map(claim));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect((await channel.checkQueue(names.commands)).consumerCount).toBe(1);
    expect(shifts.map((shift) => shift.goesOn())).toEqual([true, true, true]);

    await shifts[won.indexOf(true)].channel.close();
    await eventually(() => claim(shifts[won.indexOf(false)]));
  });

  test('a user that may not declare the lock still takes the queue', async () => {
    const { names } = await openBus();
    // The broker refuses this prefix to everyone, with the code that it gives a user without the right.
    expect(await new Election(names.commands, 'amq.lock').claim(await newShift(), () => undefined)).toBe(
      true,
    );
  });

  test("an outage does not use up a quorum queue's delivery limit", async () => {
    const { bus, api, app } = await servedBus({}, { ...QUORUM, 'x-delivery-limit': 1 });
    const send = jest.spyOn(app.get(CommandGateway), 'sendNamed').mockResolvedValue(fail(OUTAGE.problem));
    bus.send(transfer(1));
    await eventually(() => send.mock.calls.length >= 4, 'retries');
    send.mockRestore();
    await bus.ask(transfer(2));
    expect(await transferred(api)).toEqual([1, 2]);
  });

  test('nor does a dead queue that is full', async () => {
    const { bus, health } = await servedBus({}, { ...QUORUM, 'x-delivery-limit': 1 });
    await bus.channel.deleteQueue(bus.names.dead);
    await bus.channel.assertQueue(bus.names.dead, { maxLength: 1, overflow: 'reject-publish' });
    for (const text of ['{', '[']) bus.send(Buffer.from(text));
    await eventually(async () => (await health()).error?.includes('did not take a message'));
    await sleep(500);
    const letters = await atLeast(2, await bus.listen(bus.names.dead));
    expect(letters.map(({ text }) => text)).toEqual(['{', '[']);
    await eventually(async () => (await health()).error === null);
  });

  test('a server that has lost its store makes way for one that has not', async () => {
    const { bus, ...first } = await servedBus({}, { ...QUORUM, 'x-delivery-limit': 1 });
    const second = await serve(bus, { data: first.data });
    jest.spyOn(first.app.get(CommandGateway), 'sendNamed').mockResolvedValue(fail(OUTAGE.problem));
    for (const method of ['head', 'readEvents', 'loadCheckpoint'] as const)
      jest.spyOn(first.log, method).mockRejectedValue(OUTAGE);
    for (const n of range(3)) bus.send(transfer(n));
    await bus.ask(transfer(4));
    expect(await transferred(second.api)).toEqual(range(4));
    const head = await second.api.head();
    await eventually(() => positionsOf(bus.events).includes(head));
  });

  test('a command that is close to the usual limit is dead-lettered in an outage, with its key', async () => {
    const bus = await openBus({ ...QUORUM, 'x-delivery-limit': 20 });
    bus.send(openAccount('bank'));
    for (let returns = 0; returns < 15; returns++)
      bus.channel.nack(
        await eventually(async () => (await bus.channel.get(bus.names.commands)) || undefined),
      );
    jest.spyOn(CommandGateway.prototype, 'sendNamed').mockResolvedValue(fail(OUTAGE.problem));
    await serve(bus);
    const [letter] = await atLeast(1, bus.dead);
    expect(problemOfLetter(letter).code).toBe('STORE_UNAVAILABLE');
    expect(letter.properties.headers['Idempotency-Key']).toMatch(/^message:/);
  });
});
