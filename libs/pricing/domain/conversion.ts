// Total, unit and marginal prices, each from any other. Everything here is exact.
import { fail, ok, present, type Result } from '@daybook/kernel';
import type { PriceFunction, Pricing } from './calculators/calculator-type';
import { sumOver } from './calculators/sums';
import { added, type ExactPrice, scaled } from './exact-price';
import { Fraction } from './fraction';
import type { Interpretation } from './interpretation';
import { asMoney, type Parameters, QUANTITY } from './parameters';

/** The quantity at which a price is converted into the wanted interpretation. */
export function quantityFor(parameters: Parameters, wanted: Interpretation): Result<Fraction> {
  return parameters.quantity().flatMap((quantity) =>
    parameters.read(QUANTITY, () => {
      if (wanted === 'UNIT' && quantity.isZero()) return fail('must be above zero for a unit price');
      if (wanted === 'MARGINAL' && quantity.isBelow(Fraction.ONE))
        return fail('must be at least 1 for a marginal price');
      return ok(quantity);
    }),
  );
}

export function exactPrice(
  pricing: Pricing,
  parameters: Parameters,
  wanted: Interpretation,
): Result<ExactPrice> {
  if (wanted === pricing.interpretation) return pricing.price(parameters);
  return quantityFor(parameters, wanted).flatMap((quantity) =>
    totalAt(pricing, parameters, quantity).flatMap((total) => {
      if (wanted === 'UNIT') return ok(scaled(total, Fraction.ONE.over(quantity)));
      const fewer = quantity.minus(Fraction.ONE);
      if (wanted === 'TOTAL' || fewer.isZero()) return ok(total);
      return totalAt(pricing, parameters, fewer).flatMap(({ amount, currency }) =>
        added(total, { amount: amount.negated(), currency }),
      );
    }),
  );
}

function totalAt(pricing: Pricing, parameters: Parameters, quantity: Fraction): Result<ExactPrice> {
  if (pricing.interpretation === 'MARGINAL') return totalOfMarginals(pricing, parameters, quantity);
  const price = pricing.price(parameters.withQuantity(quantity));
  return pricing.interpretation === 'UNIT' ? price.map((each) => scaled(each, quantity)) : price;
}

function totalOfMarginals(
  pricing: PriceFunction,
  parameters: Parameters,
  quantity: Fraction,
): Result<ExactPrice> {
  if (quantity.isZero()) return nothing(pricing, parameters);
  const last = quantity.floor();
  const rest = quantity.minus(Fraction.of(last));
  const whole = last > 0n ? sumOver(pricing, parameters, { first: 1n, last }) : undefined;
  if (whole && (!whole.ok || rest.isZero())) return whole;
  const part = pricing
    .price(parameters.withQuantity(Fraction.of(last + 1n)))
    .map((next) => scaled(next, rest));
  return whole && part.ok ? added(whole.value, part.value) : part;
}

/** No unit is priced, so the currency is the calculator's own, or else that of the Money it was given. */
function nothing(pricing: PriceFunction, parameters: Parameters): Result<ExactPrice> {
  if (pricing.currency !== null) return ok({ amount: Fraction.ZERO, currency: pricing.currency });
  const names = pricing.parameters.filter(({ kind }) => kind === 'MONEY').map(({ name }) => name);
  const name =
    names.find((one) => parameters.get(one) !== undefined) ?? present(names[0], 'a Money parameter');
  return parameters.read(name, asMoney).map((money) => scaled(money, Fraction.ZERO));
}
