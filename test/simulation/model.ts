// What a single-threaded shop with no cache, queue or disk would answer.
import { money, step } from '../support/client';
import type { Chance } from './chance';

export const WALLETS = ['wallet-1', 'wallet-2', 'wallet-3'];
export const ACCOUNTS = [...WALLETS, 'bank'];
export const PRODUCTS = ['mug', 'pen'];
export const PRICES = [2, 3, 5];
const TTL_MS = 60_000;

export type Request =
  | { kind: 'transfer'; id: string; from: string; to: string; amount: number }
  | { kind: 'reverse'; id: string; transaction: string }
  | { kind: 'receive'; id: string; product: string; quantity: number }
  | { kind: 'lock'; id: string; product: string; quantity: number; lapses: boolean }
  | { kind: 'release' | 'fulfil'; id: string; lock: string }
  | { kind: 'reprice'; id: string; price: number }
  | { kind: 'checkout'; id: string; product: string; quantity: number; wallet: string }
  | { kind: 'order'; id: string; product: string; quantity: number; wallet: string; atOnce: boolean }
  | { kind: 'ship' | 'cancel' | 'return'; id: string; order: string }
  | { kind: 'price'; id: string };

export interface Shop {
  balances: Record<string, number>;
  transactions: Record<string, { from: string; to: string; amount: number; reversed?: boolean }>;
  onHand: Record<string, number>;
  locks: Record<string, { product: string; quantity: number; until: number }>;
  price: number;
  /** An order is open for as long as its lock, which has its id, holds. */
  orders: Record<string, { wallet: string; total: number; isOut?: boolean }>;
  /** The order of each invoice and credit note. */
  invoices: string[];
}

export const OPENING_SHOP: Shop = {
  balances: Object.fromEntries(ACCOUNTS.map((id) => [id, 0])),
  transactions: {},
  onHand: Object.fromEntries(PRODUCTS.map((id) => [id, 0])),
  locks: {},
  price: PRICES[0],
  orders: {},
  invoices: [],
};

export const OPENING_COMMANDS = [
  ...ACCOUNTS.map((id) =>
    step('OpenAccount', {
      id,
      name: id,
      type: 'ASSET',
      currency: 'PLN',
      minBalance: id === 'bank' ? null : 0,
    }),
  ),
  ...PRODUCTS.map((productId) => step('CreateInventoryEntry', { productId, trackingStrategy: 'QUANTITY' })),
  ...PRICES.map((price) =>
    step('AddCalculator', {
      name: `at-${price}`,
      type: 'SIMPLE_FIXED',
      interpretation: 'UNIT',
      amount: money(price),
    }),
  ),
  step('DefineComponent', { name: 'goods', calculator: `at-${PRICES[0]}` }),
  // It doubles a price, so that every figure stays whole.
  step('DefineTax', { name: 'tax', rate: 100, accountId: 'bank' }),
];

/** `earlier` holds the requests made so far by any client, whatever became of them. */
export function randomRequest(chance: Chance, earlier: Request[]): Request {
  const { pick, below } = chance;
  const id = `r${earlier.length}`;
  const recent = (...kinds: string[]) =>
    pick(earlier.filter(({ kind }) => kinds.includes(kind)).slice(-5))?.id ?? 'none';
  const [product, quantity, wallet] = [pick(PRODUCTS), 1 + below(4), pick(WALLETS)];
  return pick<() => Request>([
    () => ({ kind: 'transfer', id, from: 'bank', to: wallet, amount: 1 + below(20) }),
    () => ({
      kind: 'transfer',
      id,
      from: wallet,
      to: pick(ACCOUNTS.filter((other) => other !== wallet)),
      amount: 1 + below(20),
    }),
    () => ({ kind: 'reverse', id, transaction: recent('transfer', 'checkout') }),
    () => ({ kind: 'receive', id, product, quantity }),
    () => ({ kind: 'lock', id, product, quantity, lapses: chance.oneIn(2) }),
    () => ({ kind: pick(['release', 'fulfil'] as const), id, lock: recent('lock', 'checkout') }),
    () => ({ kind: 'checkout', id, product, quantity, wallet }),
    () => ({ kind: 'order', id, product, quantity: 1 + below(2), wallet, atOnce: chance.oneIn(2) }),
    () => ({ kind: pick(['ship', 'cancel', 'return'] as const), id, order: recent('order') }),
    () => (chance.oneIn(3) ? { kind: 'reprice', id, price: pick(PRICES) } : { kind: 'price', id }),
  ])();
}

export function commandOf(request: Exclude<Request, { kind: 'price' }>): { command: string; body: object } {
  const { id } = request;
  switch (request.kind) {
    case 'transfer':
      return step('Transfer', { id, from: request.from, to: request.to, amount: money(request.amount) });
    case 'reverse':
      return step('ReverseTransaction', { transactionId: request.transaction });
    case 'receive':
      return step('CreateInstance', { productId: request.product, quantity: request.quantity });
    case 'lock':
      return step('LockInventory', {
        id,
        productId: request.product,
        owner: 'o',
        quantity: request.quantity,
        ttl: request.lapses ? 'PT1M' : null,
      });
    case 'release':
    case 'fulfil':
      return step(request.kind === 'release' ? 'ReleaseLock' : 'FulfilLock', {
        lockId: request.lock,
        owner: 'o',
      });
    case 'reprice':
      return step('DefineComponent', { name: 'goods', calculator: `at-${request.price}` });
    case 'order':
      return step('PlaceOrder', {
        id,
        currency: 'PLN',
        customerAccountId: request.wallet,
        salesAccountId: 'bank',
        lines: [
          { productId: request.product, quantity: request.quantity, component: 'goods', taxes: ['tax'] },
        ],
        ...(request.atOnce ? { fulfil: true } : { ttl: 'PT1M' }),
      });
    case 'ship':
    case 'cancel':
    case 'return':
      return step({ ship: 'FulfilOrder', cancel: 'CancelOrder', return: 'ReturnOrder' }[request.kind], {
        orderId: request.order,
      });
    case 'checkout':
      return step('Batch', {
        commands: [
          commandOf({ ...request, kind: 'lock', lapses: false }),
          step('CreateQuote', { id, component: 'goods', parameters: { quantity: request.quantity } }),
          step('PostQuote', {
            quoteId: id,
            debitAccountId: request.wallet,
            creditAccountId: 'bank',
            transactionId: id,
          }),
        ],
      });
  }
}

/** The one figure or word of an answer that depends on the shop's state. */
export function gistOf({ kind }: Request, value): string {
  if (kind === 'price') return value.amount.amount;
  if (kind === 'checkout') return value.results[1].value.total.amount;
  const invoice = value.number ?? value.invoices?.[0];
  if (invoice) return `#${invoice}`;
  return value.entries?.[1].amount.amount ?? value.status ?? 'done';
}

export function held(shop: Shop, product: string, now: number) {
  const live = Object.values(shop.locks).filter((lock) => lock.product === product && lock.until > now);
  return live.reduce((sum, { quantity }) => sum + quantity, 0);
}

/** A refusal's code, or else the gist of the answer and the shop after it. */
export function decide(shop: Shop, request: Request, now: number): { gist: string; after?: Shop } {
  const { id } = request;
  switch (request.kind) {
    case 'price':
      return { gist: `${shop.price}.00` };
    case 'reprice':
      return { gist: 'done', after: { ...shop, price: request.price } };
    case 'receive':
      return {
        gist: 'IN_STOCK',
        after: { ...shop, onHand: added(shop.onHand, request.product, request.quantity) },
      };
    case 'transfer': {
      const { from, to, amount } = request;
      if (from !== 'bank' && spendable(shop, from, now) < amount) return { gist: 'BALANCE_LIMIT_EXCEEDED' };
      const balances = added(added(shop.balances, from, -amount), to, amount);
      return {
        gist: `${amount}.00`,
        after: { ...shop, balances, transactions: { ...shop.transactions, [id]: { from, to, amount } } },
      };
    }
    case 'reverse': {
      const original = shop.transactions[request.transaction];
      if (!original || original.reversed) return { gist: original ? 'NOT_REVERSIBLE' : 'NOT_FOUND' };
      const transactions = { ...shop.transactions, [request.transaction]: { ...original, reversed: true } };
      const back = decide(
        { ...shop, transactions },
        { kind: 'transfer', id, from: original.to, to: original.from, amount: original.amount },
        now,
      );
      return back.after ? { ...back, gist: `-${back.gist}` } : back;
    }
    case 'lock': {
      const { product, quantity, lapses } = request;
      if (shop.onHand[product] - held(shop, product, now) < quantity)
        return { gist: 'INSUFFICIENT_QUANTITY' };
      return {
        gist: 'ACTIVE',
        after: {
          ...shop,
          locks: { ...shop.locks, [id]: { product, quantity, until: lapses ? now + TTL_MS : Infinity } },
        },
      };
    }
    case 'release':
    case 'fulfil': {
      const lock = shop.locks[request.lock];
      if (!lock || lock.until <= now) return { gist: lock ? 'LOCK_NOT_ACTIVE' : 'NOT_FOUND' };
      const onHand = added(shop.onHand, lock.product, request.kind === 'fulfil' ? -lock.quantity : 0);
      const after = { ...shop, onHand, locks: { ...shop.locks, [request.lock]: { ...lock, until: 0 } } };
      return { gist: request.kind === 'fulfil' ? 'FULFILLED' : 'RELEASED', after };
    }
    case 'checkout': {
      const locked = decide(shop, { ...request, kind: 'lock', lapses: false }, now);
      const payment = {
        kind: 'transfer',
        id,
        from: request.wallet,
        to: 'bank',
        amount: shop.price * request.quantity,
      } as const;
      return locked.after ? decide(locked.after, payment, now) : locked;
    }
    case 'order': {
      const { wallet, quantity, atOnce } = request;
      const total = 2 * shop.price * quantity;
      const locked = decide(shop, { ...request, kind: 'lock', lapses: true }, now);
      if (!locked.after) return locked;
      if (spendable(shop, wallet, now) < total) return { gist: 'BALANCE_LIMIT_EXCEEDED' };
      const after = { ...locked.after, orders: { ...shop.orders, [id]: { wallet, total } } };
      return atOnce ? decide(after, { kind: 'ship', id, order: id }, now) : { gist: 'OPEN', after };
    }
    case 'ship':
    case 'cancel': {
      const kind = request.kind === 'ship' ? 'fulfil' : 'release';
      const { gist, after } = decide(shop, { kind, id, lock: request.order }, now);
      if (!after) return { gist: gist === 'NOT_FOUND' ? gist : 'ORDER_NOT_OPEN' };
      return kind === 'release' ? { gist: 'CANCELLED', after } : invoiced(after, request.order, true);
    }
    case 'return': {
      const order = shop.orders[request.order];
      if (!order?.isOut) return { gist: order ? 'INSUFFICIENT_QUANTITY' : 'NOT_FOUND' };
      const { product, quantity } = shop.locks[request.order];
      return invoiced({ ...shop, onHand: added(shop.onHand, product, quantity) }, request.order, false);
    }
  }
}

function spendable({ balances, orders, locks }: Shop, account: string, now: number) {
  const open = Object.entries(orders).filter(
    ([id, { wallet }]) => wallet === account && locks[id].until > now,
  );
  return open.reduce((left, [, { total }]) => left - total, balances[account]);
}

function invoiced(shop: Shop, orderId: string, isOut: boolean) {
  const order = shop.orders[orderId];
  const amount = isOut ? order.total : -order.total;
  const invoices = [...shop.invoices, orderId];
  const balances = added(added(shop.balances, order.wallet, -amount), 'bank', amount);
  return {
    gist: `#${invoices.length}`,
    after: { ...shop, balances, invoices, orders: { ...shop.orders, [orderId]: { ...order, isOut } } },
  };
}

const added = (counts: Record<string, number>, key: string, amount: number) => ({
  ...counts,
  [key]: counts[key] + amount,
});
