import { Decimal, formatDecimal, Money, sumOf } from '@daybook/kernel';
import type { Agreement, Portion } from './events';

export function noneOf({ taxAmounts }: Portion): Portion {
  return { quantity: '0', net: '0', taxAmounts: taxAmounts.map(() => '0') };
}

export function plus(a: Portion, b: Portion): Portion {
  return combined(a, b, (x, y) => x.plus(y));
}

export function minus(a: Portion, b: Portion): Portion {
  return combined(a, b, (x, y) => x.minus(y));
}

export function taxOf(portions: readonly Portion[]): Decimal {
  return sumOf(portions.flatMap(({ taxAmounts }) => taxAmounts));
}

export function netOf(portions: readonly Portion[]): Decimal {
  return sumOf(portions.map(({ net }) => net));
}

export function totalOf(portions: readonly Portion[]): Decimal {
  return netOf(portions).plus(taxOf(portions));
}

/** What `quantity` takes of a portion. The figure that the customer was quoted is drawn, and the other follows. */
export function drawn(
  from: Portion,
  quantity: string,
  { currency, pricesIncludeTax }: Pick<Agreement, 'currency' | 'pricesIncludeTax'>,
): Portion {
  if (quantity === from.quantity) return { quantity, net: from.net, taxAmounts: from.taxAmounts };
  const draw = (amount: Decimal | string): Decimal =>
    new Money(new Decimal(amount), currency).draw(quantity, from.quantity).amount;
  const taxAmounts = from.taxAmounts.map(draw);
  const net = pricesIncludeTax ? draw(totalOf([from])).minus(sumOf(taxAmounts)) : draw(from.net);
  return { quantity, net: formatDecimal(net), taxAmounts: taxAmounts.map(formatDecimal) };
}

function combined(a: Portion, b: Portion, combine: (x: Decimal, y: string) => Decimal): Portion {
  const figure = (x: string, y = '0'): string => formatDecimal(combine(new Decimal(x), y));
  return {
    quantity: figure(a.quantity, b.quantity),
    net: figure(a.net, b.net),
    taxAmounts: a.taxAmounts.map((amount, at) => figure(amount, b.taxAmounts[at])),
  };
}
