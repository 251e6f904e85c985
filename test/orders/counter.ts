// One book for a file of tests, a new shop in it for each test, and the words that they use.
import { ManualClock } from '@daybook/kernel';
import { type Book, openBook } from '../support/book';
import type { Client, Loose } from '../support/client';
import { amounts, openShop, type Shop } from './shop';

export const clock = new ManualClock('2026-03-10T12:00:00Z');
export let book: Book;
export let api: Client;
export let shop: Shop;

beforeAll(async () => {
  book = await openBook({ clock });
  ({ api } = book);
});
export const reopenShop = async (special = {}) => void (shop = await openShop(api, special));
beforeEach(() => reopenShop());

export const act = (order: Loose, verb: string, body = {}) => api.post(`/orders/${order.id}/${verb}`, body);
export const part = (id: string, quantity?: unknown, more = {}) => ({ lines: [{ id, quantity, ...more }] });
export const night = (day: number, nights = 1) => ({
  from: `2027-01-0${day}`,
  to: `2027-01-0${day + nights}`,
});
export const stockOf = async (productId: string) =>
  amounts(await api.get(`/inventory/${productId}`), 'onHand', 'held');
export const quantities = ({ open, waitingFor, fulfilled, returned, cancelled }: Loose) =>
  [open, waitingFor, fulfilled, returned, cancelled].join(' ');
export const entriesOf = async ({ transactionId }: Loose) =>
  (await api.get(`/transactions/${transactionId}`)).entries.map(
    ({ accountId, amount }) => `${accountId.split('-')[1]} ${amount.amount}`,
  );

/** The code and the line of a refusal, which must have written nothing. */
export async function refusal(path: string, body = {}) {
  const head = await api.head();
  const answer = await api.call('POST', path, body);
  // The deadlines of an earlier test may be recorded meanwhile, under another actor.
  const since = await api.all(`/events?after=${head}`);
  expect(since.filter(({ metadata }) => metadata.actor === 'anonymous')).toEqual([]);
  return [answer.body.code, answer.body.line].join(' ').trim();
}
