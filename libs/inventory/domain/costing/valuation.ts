// What a movement is worth, and which accounts stand against the stock account.
import {
  type Budget,
  type Failure,
  fitsLimits,
  type Money,
  ok,
  postableDigits,
  present,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { negated, plus, total } from '../amounts';
import { type Entry, lockIn } from '../entry/state';
import type { InventoryEvent } from '../events';
import type { LockReason } from '../facts';
import type { Movement } from '../movements/movement';
import { amountIn, type Costing, costsOf, moneyIn } from './layers';

const STEPS_PER_REVALUED_LAYER = 2;

/** What a command says about the value of its movement. */
export interface Price {
  readonly unitCost?: Money;
  /** Of all. For a revaluation it is signed. */
  readonly cost?: Money;
  /** The other side of the posting, where the command names one. */
  readonly accountId?: string;
  /** For the contents of a package that a lock ships: that lock's. */
  readonly reason?: LockReason;
}

export interface Worth {
  /** What the stock's value gains. */
  readonly value: string;
  readonly shares?: readonly string[];
  /** What each other account is credited with, or debited if that is negative. */
  readonly against: ReadonlyMap<string, string>;
}

/** The costing that an event falls under, and so also the one that it starts. */
export function costingFor(
  { costing }: Entry,
  { type, data }: InventoryEvent,
): Omit<Costing, 'layers'> | undefined {
  return type === 'CostingStarted' ? { ...data, value: '0' } : costing;
}

/** Checks the money that a command gives, whether or not it comes to be used. */
export function checkPrice(
  productId: string,
  costing: Pick<Costing, 'currency'> | undefined,
  { unitCost, cost, accountId }: Price,
): Result<undefined> {
  const given = unitCost ?? cost;
  if (!costing) return given || accountId !== undefined ? notCosted(productId) : ok();
  if (!given) return ok();
  if (given.amount.isNegative())
    return invalidCosting(`A cost cannot be negative, as ${given.toString()} is.`);
  return checkMoney(costing, given, cost !== undefined);
}

export function checkMoney(
  { currency }: Pick<Costing, 'currency'>,
  money: Money,
  isPosted: boolean,
): Result<undefined> {
  if (money.currency !== currency)
    return refuse(
      'CURRENCY_MISMATCH',
      `The stock account is in ${currency}, and ${money.toString()} is not.`,
    );
  return isPosted && !money.fitsCurrency()
    ? refuse(
        'INVALID_AMOUNT',
        `${money.toString()} may have at most ${postableDigits(currency)} digits after the point.`,
      )
    : ok();
}

/** For a product with costing, or the event that starts it. */
export function decideWorth(
  entry: Entry,
  event: InventoryEvent,
  movement: Movement,
  price: Price,
  budget: Budget,
): Result<Worth> {
  const costing = present(costingFor(entry, event), 'the costing');
  return worthOf(entry, event, movement, price, budget).flatMap((worth) => {
    const after = moneyIn(costing, plus(costing.value, worth.value));
    if (after.amount.lessThan(0)) return invalidCosting(`The stock would be worth ${after.toString()}.`);
    // Else the entry that ships it all would be too large to post.
    return fitsLimits(after.amount)
      ? ok(worth)
      : invalidCosting(`The stock cannot be worth as much as ${after.toString()}.`);
  });
}

export function notCosted(productId: string): Failure {
  return invalidCosting(`${quoted(productId)} has no costing, so it takes no cost and no account.`);
}

export function invalidCosting(detail: string): Failure {
  return refuse('INVALID_COSTING', detail);
}

function worthOf(
  entry: Entry,
  event: InventoryEvent,
  { kind, goods }: Movement,
  price: Price,
  budget: Budget,
): Result<Worth> {
  const { onHand, product } = entry;
  const { unitCost, cost, accountId, reason } = price;
  const quantity = total(goods.map((part) => part.quantity));
  const costRequired = (what: string): Failure =>
    refuse('COST_REQUIRED', `${what} of ${quoted(product.productId)}.`);

  if (kind === 'RECEIPT' || kind === 'OPENING') {
    if (event.type === 'CostingStarted' && event.data.method === 'SPECIFIC')
      budget.spend(STEPS_PER_REVALUED_LAYER * entry.instances.size);
    const value = cost ?? unitCost?.times(kind === 'OPENING' ? onHand : quantity).rounded();
    if (value && accountId !== undefined) return ok(worth(amountIn(value), accountId));
    return costRequired(
      kind === 'OPENING'
        ? `A unitCost and a creditAccountId are needed for the ${onHand} ${product.unit} on hand`
        : 'A unitCost or a cost, and a creditAccountId, are needed for a receipt',
    );
  }

  const costing = present(entry.costing, 'the costing');
  switch (kind) {
    case 'UNDONE_RECEIPT':
      return ok(
        worth(negated(amountIn(present(cost, "the receipt's cost"))), present(accountId, 'its account')),
      );
    case 'ISSUE':
    case 'LOSS': {
      const shares = costsOf(costing, goods, budget);
      const why = event.type === 'LockFulfilled' ? lockIn(entry, event.data.lockId).reason : reason;
      const isSale = why === 'RESERVATION' || why === 'ALLOCATION';
      const debited = accountId ?? (isSale ? costing.costOfGoodsAccountId : costing.adjustmentAccountId);
      return ok({ ...worth(negated(total(shares)), debited), shares });
    }
    case 'SURPLUS': {
      if (!unitCost && onHand === '0')
        return costRequired('A unitCost is needed for a count that finds the only stock');
      const value =
        unitCost?.times(quantity).rounded() ?? moneyIn(costing, costing.value).draw(quantity, onHand);
      return ok(worth(amountIn(value), costing.adjustmentAccountId));
    }
    case 'RETURN': {
      const parts = event.type === 'GoodsReturned' ? event.data.parts : [];
      const shares = parts.map((part) => present(part.cost, 'the cost that it left at'));
      const against = new Map<string, string>();
      for (const { accountId: debited = '', cost: share = '0' } of parts)
        against.set(debited, plus(against.get(debited) ?? '0', share));
      return ok({ value: total(shares), shares, against });
    }
    case 'REVALUATION':
      if (onHand === '0') return invalidCosting(`${quoted(product.productId)} has no stock to revalue.`);
      budget.spend(STEPS_PER_REVALUED_LAYER * costing.layers.size);
      return ok(worth(amountIn(present(cost, 'the amount')), present(accountId, 'its account')));
    case 'SPLIT':
    case 'MOVE': {
      const drawsPart = kind === 'SPLIT' && costing.method === 'SPECIFIC';
      return ok({
        value: '0',
        shares: drawsPart ? costsOf(costing, goods, budget) : undefined,
        against: new Map(),
      });
    }
  }
}

function worth(value: string, accountId: string): Worth {
  return { value, against: new Map([[accountId, value]]) };
}
