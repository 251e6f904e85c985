import { ManualClock } from '@daybook/kernel';
import type { ServerOptions } from '../../apps/server/http/http-app';
import { openAccounts } from '../support/accounts';
import { type Loose, money, step } from '../support/client';
import { openBookWithStores } from '../support/stores';

export const START = '2025-05-01T09:00:00.000Z';

/** Nights in June 2025, each by its day of the month. */
export const nights = (...days: number[]) => days.map((day) => period(day, day + 1));
export const period = (from: number, to: number) => ({ from: june(from), to: june(to) });
export const june = (day: number) => new Date(Date.UTC(2025, 5, day)).toISOString();

/** Each blockade of a lock as `instance:amount`. */
export const taken = (lock: Loose) =>
  lock.blockades.map(({ instanceId, quantity }) => `${instanceId}:${quantity.amount}`);

let products = 0;

/** A book on a clock that stands still, with the words that inventory tests speak. */
export async function openShop(options: ServerOptions = {}) {
  const clock = (options.clock as ManualClock | undefined) ?? new ManualClock(START);
  const book = await openBookWithStores({ ...options, clock });
  const { api } = book;

  async function product(trackingStrategy: string, fields: Loose = {}) {
    const { productId, id: entryId } = await api.post('/inventory', {
      productId: `product-${++products}`,
      trackingStrategy,
      ...fields,
    });
    return { entryId, ...stockOf(productId) };
  }

  /** A product with costing, and with accounts of its own. */
  async function costed(method = 'FIFO', trackingStrategy = 'QUANTITY', fields: Loose = {}) {
    const stock = await product(trackingStrategy, fields);
    const accounts = await costAccounts();
    await api.post(`${stock.path}/costing`, { method, ...accounts.roles });
    const buy = (quantity: number, unitCost: number | string, more: object = {}) =>
      stock.receive({ quantity, unitCost: money(unitCost), creditAccountId: accounts.supplier, ...more });
    return { ...stock, ...accounts, buy };
  }

  async function costAccounts() {
    const [goods, sold, lost, supplier] = ['goods', 'sold', 'lost', 'supplier'].map(
      (name) => `${name}-${++products}`,
    );
    await openAccounts(api, {
      [goods]: {},
      [sold]: { type: 'EXPENSE' },
      [lost]: { type: 'EXPENSE' },
      [supplier]: { type: 'LIABILITY', openItems: true },
    });
    return {
      goods,
      sold,
      lost,
      supplier,
      roles: { stockAccountId: goods, costOfGoodsAccountId: sold, adjustmentAccountId: lost },
    };
  }

  function stockOf(productId: string) {
    const path = `/inventory/${encodeURIComponent(productId)}`;
    return {
      productId,
      path,
      receive: (fields: object = {}) => api.post('/instances', { productId, ...fields }),
      tryReceive: (fields: object = {}) => api.outcome('POST', '/instances', { productId, ...fields }),
      lock: (fields: object) => api.post('/locks', { productId, owner: 'ann', ...fields }),
      tryLock: (fields: object) => api.outcome('POST', '/locks', { productId, owner: 'ann', ...fields }),
      resource: (id: string, kind: string, capacity?: unknown) =>
        api.post(`${path}/resources`, { id, kind, capacity }),
      async many(command: string, count: number, fieldsOf: (n: number) => object) {
        for (let first = 0; first < count; first += 1000) {
          const size = Math.min(1000, count - first);
          const commands = Array.from({ length: size }, (_, n) =>
            step(command, { productId, ...fieldsOf(first + n) }),
          );
          await api.post('/commands', { commands });
        }
      },
      /** `on hand / held / available` */
      async levels(query = '') {
        const { onHand, held, available } = await api.get(path + query);
        return `${onHand.amount} / ${held.amount} / ${available.amount}`;
      },
      /** Each as `TYPE location quantity value`, without what is null. */
      movements: async (query = '') =>
        (await api.all(`/movements?productId=${productId}${query}`)).map(
          ({ type, location, quantity, value }) =>
            [type, location, quantity, value?.amount].filter(Boolean).join(' '),
        ),
      events: async (type: string) =>
        api.all(`/events?stream=inventory-${productId}&type=${type}&limit=1000`),
    };
  }

  const action =
    (verb: string) =>
    (lock: { id: string }, fields: object = {}) =>
      api.post(`/locks/${encodeURIComponent(lock.id)}/${verb}`, { owner: 'ann', ...fields });
  const attempt = (verb: string, lock: { id: string }, fields: object = {}) =>
    api.outcome('POST', `/locks/${encodeURIComponent(lock.id)}/${verb}`, { owner: 'ann', ...fields });

  return {
    ...book,
    clock,
    product,
    costed,
    costAccounts,
    stockOf,
    attempt,
    release: action('release'),
    fulfil: action('fulfil'),
    extend: action('extend'),
    takeBack: action('return'),
    /** `STATUS held/waiting for` */
    async standing({ id }: { id: string }) {
      const { status, blockades, waitingFor } = await api.get(`/locks/${id}`);
      return `${status} ${blockades.reduce((sum, { quantity }) => sum + Number(quantity.amount), 0)}/${waitingFor.amount}`;
    },
  };
}

export type Shop = Awaited<ReturnType<typeof openShop>>;
