import { Decimal, type DecimalInput, fitsLimits, formatDecimal, parseDecimal } from './decimal';
import { invariant } from './invariant';
import { ok, refuse, type Result } from './result';

export interface QuantityJson {
  readonly amount: string;
  readonly unit: string;
}

export type QuantityInput = DecimalInput | { readonly amount: DecimalInput; readonly unit?: string | null };

/** Each unit as a multiple of its kind's smallest. */
const UNITS = new Map(
  Object.entries<Record<string, number>>({
    mass: { mg: 1, g: 1e3, kg: 1e6, t: 1e9 },
    volume: { ml: 1, l: 1e3 },
    length: { mm: 1, cm: 10, m: 1e3, km: 1e6 },
    energy: { Wh: 1, kWh: 1e3, MWh: 1e6 },
    time: { s: 1, min: 60, h: 3600 },
  }).flatMap(([kind, sizes]) => Object.entries(sizes).map(([unit, size]) => [unit, { kind, size }] as const)),
);

/** An amount × `times` ÷ `over` is the same in the other unit. Two whole numbers, since 1 s is no decimal in hours. */
export interface UnitRatio {
  readonly times: number;
  readonly over: number;
}

/** Undefined unless the units are the same, or of one kind: mass, volume, length, energy or time. */
export function unitRatio(from: string, to: string): UnitRatio | undefined {
  if (from === to) return { times: 1, over: 1 };
  const [source, target] = [UNITS.get(from), UNITS.get(to)];
  return source && source.kind === target?.kind ? { times: source.size, over: target.size } : undefined;
}

/** An exact amount, never negative. Without a unit it stands for that much of the product's own. */
export class Quantity {
  constructor(
    readonly amount: Decimal,
    readonly unit: string | null,
  ) {
    invariant(!amount.lessThan(0), 'a quantity is never negative');
  }

  static of(amount: DecimalInput, unit: string | null = null): Quantity {
    return new Quantity(parseDecimal(amount).orThrow(), unit);
  }

  /** The same quantity counted in `unit`. It never rounds, so it converts metric units and not those of time. */
  amountIn(unit: string): Result<Decimal> {
    if (this.unit === null || this.unit === unit) return ok(this.amount);
    const ratio = UNITS.get(unit)?.kind === 'time' ? undefined : unitRatio(this.unit, unit);
    if (!ratio) return refuse('UNIT_MISMATCH', `${this.toString()} cannot be converted to ${unit}.`);
    const converted = this.amount.times(ratio.times).dividedBy(ratio.over);
    return fitsLimits(converted)
      ? ok(converted)
      : refuse('UNIT_MISMATCH', `${this.toString()} has too many digits when counted in ${unit}.`);
  }

  toJSON(): QuantityJson | string {
    return this.unit === null ? formatDecimal(this.amount) : quantityJson(this.amount, this.unit);
  }

  toString(): string {
    return `${formatDecimal(this.amount)} ${this.unit ?? ''}`.trimEnd();
  }
}

export function quantityJson(amount: Decimal | string, unit: string): QuantityJson {
  return { amount: typeof amount === 'string' ? amount : formatDecimal(amount), unit };
}
