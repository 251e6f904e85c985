import { EventStore } from '@daybook/event-store';
import type { ServerOptions } from '../../apps/server/http/http-app';
import { type Book, openBook } from '../support/book';
import { type Client, money } from '../support/client';
import { AMQP_URL, type Bus, openBus, type Received } from '../support/rabbitmq';
import { eventually } from '../support/scratch';

const opened: Book[] = [];

afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all(opened.splice(0).map((book) => book.close()));
});

export const openAccount = (id: string) => ({
  pattern: 'OpenAccount',
  data: { id, name: id, type: 'ASSET', currency: 'PLN' },
});

export const transfer = (amount: number, fields = {}) => ({
  pattern: 'Transfer',
  data: { from: 'bank', to: 'cash', amount: money(amount), ...fields },
});

export const batch = (packets: { pattern: string; data: object }[], atomic = true) => ({
  pattern: 'Batch',
  data: { atomic, commands: packets.map(({ pattern, data }) => ({ command: pattern, body: data })) },
});

export const range = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
export const positionsOf = (events: Received[]) => events.map(({ body }) => body.position);

/** The amounts of all transfers, in the order of the log. */
export async function transferred(api: Client) {
  const events = await api.all('/events?stream=account-cash&type=AccountCredited&limit=1000');
  return events.map(({ data }) => Number(data.amount.amount));
}

/** A server in this process, on the bus's book. */
export async function serve(bus: Bus, options: ServerOptions = {}) {
  const book = await openBook({ amqpUrl: AMQP_URL, book: bus.book, ...options });
  opened.push(book);
  const health = async () => (await book.app.inject('/health/ready')).json().bus;
  return { ...book, log: book.app.get(EventStore), health };
}

/** A server that is taking commands and has published the opening of the accounts `bank` and `cash`. */
export async function servedBus(options: ServerOptions = {}, queueArguments?: object) {
  const bus = await openBus(queueArguments);
  const server = await serve(bus, options);
  await openAccounts(bus);
  return { bus, ...server };
}

export async function openAccounts(bus: Bus) {
  bus.send(openAccount('bank'));
  bus.send(openAccount('cash'));
  await eventually(() => bus.events.length >= 2, 'the accounts');
}
