import { isRecord, ok, quoted, refuse, type Result, unitRatio } from '@daybook/kernel';
import { Fraction } from './fraction';
import { Measure, type Parameters, QUANTITY } from './parameters';

/** The unit in which the quantity was given, if any. */
export function givenUnit(parameters: Parameters): unknown {
  const given = parameters.get(QUANTITY);
  return isRecord(given) && 'unit' in given ? (given.unit ?? undefined) : undefined;
}

/** What one of the quantity as it was given is in `unit`. A bare decimal is in any unit. */
export function factorTo(unit: string | null, parameters: Parameters): Result<Fraction> {
  const given = givenUnit(parameters);
  if (unit === null || given === undefined) return ok(Fraction.ONE);
  const ratio = typeof given === 'string' ? unitRatio(given, unit) : undefined;
  return ratio
    ? ok(Fraction.of(BigInt(ratio.times)).over(Fraction.of(BigInt(ratio.over))))
    : refuse(
        'UNIT_MISMATCH',
        `The parameter ${parameters.show(QUANTITY)}, cannot be converted to ${quoted(unit)}.`,
      );
}

/** The same parameters, with the quantity counted in `unit`. */
export function inUnit(unit: string | null, parameters: Parameters): Result<Parameters> {
  if (unit === null || givenUnit(parameters) === undefined) return ok(parameters);
  return factorTo(unit, parameters).flatMap((factor) =>
    parameters.quantity().map((amount) => parameters.withQuantity(new Measure(amount.times(factor), unit))),
  );
}

/** The different ones, in order. */
export function unitsOf(measured: readonly { readonly unit?: string | null }[]): string[] {
  return [...new Set(measured.flatMap(({ unit }) => unit ?? []))];
}
