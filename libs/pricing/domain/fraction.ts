import { Decimal, invariant } from '@daybook/kernel';

const SMALL = 1n << 512n;

/** An exact ratio, so that a division which does not terminate cannot tip a later rounding. */
export class Fraction {
  /** The denominator is above zero. The two are not reduced: that would cost more than it saves. */
  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static readonly ZERO = new Fraction(0n, 1n);
  static readonly ONE = new Fraction(1n, 1n);

  /** Takes a whole number, or a decimal without an exponent. */
  static of(value: bigint | string | Decimal): Fraction {
    if (typeof value === 'bigint') return new Fraction(value, 1n);
    const [whole = '', places = ''] = value.toString().split('.');
    return new Fraction(BigInt(whole + places), 10n ** BigInt(places.length));
  }

  /** The steps that arithmetic with it takes beyond the usual, once unlike denominators have multiplied. */
  get extraSteps(): number {
    return this.denominator < SMALL ? 0 : this.denominator.toString(16).length >>> 5;
  }

  plus(other: Fraction): Fraction {
    const [fine, coarse] = this.denominator < other.denominator ? [other, this] : [this, other];
    const scale = fine.denominator / coarse.denominator;
    if (scale * coarse.denominator === fine.denominator)
      return new Fraction(fine.numerator + coarse.numerator * scale, fine.denominator);
    return new Fraction(
      fine.numerator * coarse.denominator + coarse.numerator * fine.denominator,
      fine.denominator * coarse.denominator,
    );
  }

  minus(other: Fraction): Fraction {
    return this.plus(other.negated());
  }

  times(other: Fraction): Fraction {
    return new Fraction(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  over(divisor: Fraction): Fraction {
    invariant(divisor.numerator > 0n, 'a divisor is above zero');
    return new Fraction(this.numerator * divisor.denominator, this.denominator * divisor.numerator);
  }

  negated(): Fraction {
    return new Fraction(-this.numerator, this.denominator);
  }

  isZero(): boolean {
    return this.numerator === 0n;
  }

  isBelow(other: Fraction): boolean {
    return this.numerator * other.denominator < other.numerator * this.denominator;
  }

  floor(): bigint {
    const truncated = this.numerator / this.denominator;
    return truncated * this.denominator > this.numerator ? truncated - 1n : truncated;
  }

  ceil(): bigint {
    return -this.negated().floor();
  }

  /** Half away from zero. */
  rounded(places: number): Decimal {
    const half = this.numerator < 0n ? -this.denominator : this.denominator;
    const scaled = (2n * this.numerator * 10n ** BigInt(places) + half) / (2n * this.denominator);
    return new Decimal(`${scaled.toString()}e-${places}`);
  }
}
