// Works out what an order would come to. It records nothing, so a preview and the order cannot differ.
import { loadUncontrolled } from '@daybook/accounting';
import type { Session } from '@daybook/contract';
import { convertQuantity } from '@daybook/inventory';
import {
  type Decimal,
  fitsLimits,
  formatDecimal,
  type Instant,
  INTEGER_DIGITS,
  Money,
  ok,
  present,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { type Breakdown, priceComponent } from '@daybook/pricing';
import { atLine, noSuchLine } from '../domain/choosing';
import type { Agreement, TaxRate } from '../domain/events';
import { rateAt, Tax } from '../domain/tax';
import { totalsOf } from '../domain/totals';
import { lineIdOf, type OrderInput, type OrderLineInput } from '../fields/order';

const STEPS_PER_LINE = 40;

type Reading = Pick<Session, 'now' | 'load' | 'budget'>;

interface Measure {
  readonly quantity: string;
  readonly unit: string | undefined;
}

interface Priced extends Measure {
  readonly id: string;
  readonly input: OrderLineInput;
  readonly amount: Decimal;
  readonly breakdown: Breakdown | undefined;
  readonly taxes: readonly TaxRate[];
}

export async function agree(session: Reading, order: OrderInput): Promise<Result<Agreement>> {
  const { currency, customerAccountId, salesAccountId, cashRounding, appliesAt = session.now } = order;
  const accountIds = [customerAccountId, salesAccountId, cashRounding?.accountId];
  const accounts = await checkAccounts(session, accountIds, currency);
  if (!accounts.ok) return accounts;
  const lines: Priced[] = [];
  for (const input of order.lines) {
    const id = lineIdOf(input, lines.length);
    const priced = atLine(id, await priceLine(session, id, input, currency, appliesAt));
    if (!priced.ok) return priced;
    lines.push(priced.value);
  }
  return checkDiscounts(order).flatMap(() => agreementOf(session, order, lines));
}

async function priceLine(
  session: Reading,
  id: string,
  input: OrderLineInput,
  currency: string,
  at: Instant,
): Promise<Result<Priced>> {
  session.budget.spend(STEPS_PER_LINE);
  const measure = await measureOf(session, input);
  if (!measure.ok) return measure;
  const price = await priceOf(session, input, measure.value, currency, at);
  if (!price.ok) return price;
  const { exact, breakdown } = price.value;
  if (exact.currency !== currency) return mismatch(`The line ${quoted(id)}`, exact.currency, currency);
  if (exact.amount.lessThan(0))
    return refuse(
      'INVALID_ORDER',
      `The line ${quoted(id)} comes to ${exact.toString()}. Use a discount to take money off.`,
    );

  const taxes: TaxRate[] = [];
  for (const name of input.taxes ?? []) {
    const tax = rateAt(await session.load(Tax, name), name, at);
    if (!tax.ok) return tax;
    taxes.push(tax.value);
  }
  const accounts = await checkAccounts(
    session,
    [input.salesAccountId, ...taxes.map((tax) => tax.accountId)],
    currency,
  );
  return accounts.map(() => ({
    id,
    input,
    ...measure.value,
    amount: exact.rounded().amount,
    breakdown,
    taxes,
  }));
}

async function measureOf(
  session: Reading,
  { productId, quantity }: OrderLineInput,
): Promise<Result<Measure>> {
  if (productId === undefined)
    return ok({
      quantity: quantity ? formatDecimal(quantity.amount) : '1',
      unit: quantity?.unit ?? undefined,
    });
  return (await convertQuantity(session, productId, quantity)).map(({ amount, unit }) => ({
    quantity: amount,
    unit,
  }));
}

async function priceOf(
  session: Reading,
  { unitPrice, component, parameters, slots: [slot] = [] }: OrderLineInput,
  { quantity, unit }: Measure,
  currency: string,
  at: Instant,
): Promise<Result<{ exact: Money; breakdown?: Breakdown }>> {
  if (unitPrice) return ok({ exact: unitPrice.times(quantity) });
  const given = slot
    ? { ...parameters, from: slot.from, to: slot.to, quantity: '1' }
    : { ...parameters, quantity: unit === undefined ? quantity : { amount: quantity, unit } };
  const priced = await priceComponent(session, {
    component: present(component, 'the component'),
    parameters: given,
    at,
  });
  return priced.map((breakdown) => {
    const total = breakdown.amount ? Money.fromJSON(breakdown.amount) : Money.zero(currency);
    return { exact: slot ? total.times(quantity) : total, breakdown };
  });
}

async function checkAccounts(
  session: Reading,
  accountIds: readonly (string | undefined)[],
  currency: string,
): Promise<Result<undefined>> {
  for (const accountId of accountIds) {
    if (accountId === undefined) continue;
    const account = await loadUncontrolled(session, accountId);
    if (!account.ok) return account;
    const { terms } = account.value;
    if (terms.currency !== currency)
      return mismatch(`The account ${quoted(accountId)}`, terms.currency, currency);
    if (terms.type === 'OFF_BALANCE')
      return refuse(
        'INVALID_ORDER',
        `The account ${quoted(accountId)} is off-balance, so no invoice can post to it.`,
      );
  }
  return ok();
}

function checkDiscounts({ currency, lines, discounts = [] }: OrderInput): Result<undefined> {
  const lineIds = new Set(lines.map(lineIdOf));
  for (const { name, amount, lines: named } of discounts) {
    const unknown = named?.find((id) => !lineIds.has(id));
    if (unknown !== undefined) return noSuchLine(unknown);
    if (!amount) continue;
    if (amount.currency !== currency)
      return mismatch(`The discount ${quoted(name)}`, amount.currency, currency);
    if (!amount.fitsCurrency())
      return refuse(
        'INVALID_AMOUNT',
        `The discount ${quoted(name)} of ${amount.toString()} has more digits than its currency.`,
      );
  }
  return ok();
}

function agreementOf({ budget }: Reading, order: OrderInput, lines: readonly Priced[]): Result<Agreement> {
  const { currency, customerAccountId, salesAccountId, cashRounding } = order;
  const { discounts = [], pricesIncludeTax = false, taxRounding = 'TOTAL' } = order;
  const basket = { currency, lines, discounts, pricesIncludeTax, taxRounding, cashStep: cashRounding?.step };
  const totals = totalsOf(basket, budget);
  if (
    ![totals.total, totals.total.minus(totals.rounding), ...lines.map(({ amount }) => amount)].every(
      fitsLimits,
    )
  )
    return refuse(
      'INVALID_AMOUNT',
      `An order's amounts may have at most ${INTEGER_DIGITS} digits before the point.`,
    );
  return ok({
    currency,
    customerAccountId,
    salesAccountId,
    pricesIncludeTax,
    lines: lines.map(({ id, input, quantity, unit, amount, breakdown, taxes }, at) => {
      const { discount, net, taxAmounts } = present(totals.lines[at], "the line's totals");
      return {
        id,
        description: input.description,
        productId: input.productId,
        isBooking: input.slots && true,
        quantity,
        unit,
        salesAccountId: input.salesAccountId,
        amount: formatDecimal(amount),
        discount: formatDecimal(discount),
        net: formatDecimal(net),
        taxes: taxes.map(({ name }) => name),
        taxAmounts: taxAmounts.map(formatDecimal),
        breakdown,
      };
    }),
    taxes: [...new Map(lines.flatMap(({ taxes }) => taxes.map((tax) => [tax.name, tax]))).values()],
    discounts: discounts.map(({ name }, at) => ({
      name,
      amount: formatDecimal(present(totals.discounts[at], name)),
    })),
    cashRounding: cashRounding && {
      amount: formatDecimal(totals.rounding),
      accountId: cashRounding.accountId,
    },
  });
}

function mismatch(what: string, found: string, currency: string): Result<never> {
  return refuse('CURRENCY_MISMATCH', `${what} is in ${found}, and the order in ${currency}.`);
}
