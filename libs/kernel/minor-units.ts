// Amounts as whole numbers of their smallest unit, which is several times as fast as decimals.
import { FRACTION_DIGITS } from './decimal';

/** Takes text from `formatDecimal` with at most that many places. */
export function unitsOf(amount: string, places = FRACTION_DIGITS): bigint {
  const point = amount.indexOf('.');
  return point < 0
    ? BigInt(amount + '0'.repeat(places))
    : BigInt(amount.slice(0, point) + amount.slice(point + 1).padEnd(places, '0'));
}

/** As `formatDecimal` would write it. */
export function amountOfUnits(units: bigint, places = FRACTION_DIGITS): string {
  if (units < 0n) return `-${amountOfUnits(-units, places)}`;
  const digits = String(units).padStart(places + 1, '0');
  const point = digits.length - places;
  let end = digits.length;
  while (end > point && digits[end - 1] === '0') end--;
  return end === point ? digits.slice(0, point) : `${digits.slice(0, point)}.${digits.slice(point, end)}`;
}

/** The rule of `Money.spread`. */
export function spreadUnits(units: bigint, weights: readonly bigint[]): bigint[] {
  if (units < 0n) return spreadUnits(-units, weights).map((part) => -part);
  const total = weights.reduce((sum, weight) => sum + weight, 0n);
  if (total === 0n && weights.length > 0) return spreadUnits(units, Array<bigint>(weights.length).fill(1n));
  const cuts = weights.map((weight) => (units * weight) / total);
  const rests = weights.map((weight) => (units * weight) % total);
  const isRoundedUp = largestOf(rests, Number(cuts.reduce((left, cut) => left - cut, units)));
  return cuts.map((cut, index) => (isRoundedUp[index] ? cut + 1n : cut));
}

/** Marks the `count` largest, the first on a tie. Doubles sort far faster, and leave only the border in doubt. */
function largestOf(values: readonly bigint[], count: number): boolean[] {
  const rough = values.map(Number);
  const border = Float64Array.from(rough).sort()[values.length - count] ?? Infinity;
  const marks = rough.map((value) => value > border);
  const doubtful: { readonly index: number; readonly value: bigint }[] = [];
  values.forEach((value, index) => {
    if (rough[index] === border) doubtful.push({ index, value });
  });
  doubtful.sort((a, b) => (a.value < b.value ? 1 : a.value > b.value ? -1 : 0));
  for (const { index } of doubtful.slice(0, count - marks.filter(Boolean).length)) marks[index] = true;
  return marks;
}
