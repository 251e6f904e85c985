import { minorDigits, parseCurrency, postableDigits } from './currency';
import { Decimal, type DecimalInput, formatDecimal, parseDecimal, ZERO } from './decimal';
import { invariant } from './invariant';
import { amountOfUnits, spreadUnits, unitsOf } from './minor-units';

export interface MoneyJson {
  readonly amount: string;
  readonly currency: string;
}

export type MoneyInput = Money | { readonly amount: DecimalInput; readonly currency: string };

/** An exact amount of one currency. Callers compare currencies first: mixing them here is a bug. */
export class Money {
  /** For values already known to be good. Use `Money.of` for anything else. */
  constructor(
    readonly amount: Decimal,
    readonly currency: string,
  ) {}

  /** Throws on a malformed amount or an unknown currency. */
  static of(amount: DecimalInput, currency: string): Money {
    return new Money(parseDecimal(amount).orThrow(), parseCurrency(currency).orThrow());
  }

  static zero(currency: string): Money {
    return new Money(ZERO, currency);
  }

  static fromJSON({ amount, currency }: MoneyJson): Money {
    return new Money(new Decimal(amount), currency);
  }

  plus(other: Money): Money {
    invariant(other.currency === this.currency, 'only amounts of one currency are added');
    return new Money(this.amount.plus(other.amount), this.currency);
  }

  minus(other: Money): Money {
    return this.plus(other.negated());
  }

  times(factor: DecimalInput): Money {
    return new Money(this.amount.times(factor), this.currency);
  }

  negated(): Money {
    return new Money(this.amount.negated(), this.currency);
  }

  /** Half away from zero; by default to the currency's minor unit. */
  rounded(digits = postableDigits(this.currency)): Money {
    return new Money(this.amount.toDecimalPlaces(digits), this.currency);
  }

  /**
   * Divides a postable amount in proportion to the weights, so that the parts add up to it. Each is cut toward zero,
   * and the largest remainders get a minor unit more, the first on a tie. Weights that are all zero count as equal.
   */
  spread(weights: readonly DecimalInput[]): Money[] {
    const given = weights.map((weight) => new Decimal(weight));
    invariant(this.fitsCurrency(), 'only whole minor units are spread');
    invariant(given.length > 0 || this.amount.isZero(), 'an amount is spread over something');
    invariant(
      given.every((weight) => weight.isFinite() && !weight.lessThan(0)),
      'no weight is negative',
    );
    // In integers, so that equal remainders compare as equal however long the weights are.
    const places = given.reduce((most, weight) => Math.max(most, weight.decimalPlaces()), 0);
    const digits = postableDigits(this.currency);
    const shares = given.map((weight) => unitsOf(formatDecimal(weight), places));
    return spreadUnits(unitsOf(formatDecimal(this.amount), digits), shares).map(
      (units) => new Money(new Decimal(amountOfUnits(units, digits)), this.currency),
    );
  }

  /** What `part` takes of a `whole` that is worth this amount. The caller keeps the rest, so the last draw takes all. */
  draw(part: DecimalInput, whole: DecimalInput): Money {
    if (new Decimal(part).equals(whole)) return this;
    invariant(ZERO.lessThan(whole), 'a part is drawn from something');
    return new Money(this.amount.times(part).dividedBy(whole), this.currency).rounded();
  }

  fitsCurrency(): boolean {
    return this.amount.decimalPlaces() <= postableDigits(this.currency);
  }

  equals(other: Money): boolean {
    return this.currency === other.currency && this.amount.equals(other.amount);
  }

  toJSON(): MoneyJson {
    return moneyJson(formatDecimal(this.amount), this.currency);
  }

  toString(): string {
    return `${this.toJSON().amount} ${this.currency}`;
  }
}

/** Pads text from `formatDecimal` to the currency's minor digits, without parsing it again. */
export function moneyJson(amount: string, currency: string): MoneyJson {
  const point = amount.indexOf('.');
  const missing = minorDigits(currency) - (point < 0 ? 0 : amount.length - point - 1);
  return { amount: missing <= 0 ? amount : amount + (point < 0 ? '.' : '') + '0'.repeat(missing), currency };
}
