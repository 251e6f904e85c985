// The figures of an order in whole cents, worked out from the manual with none of the product's arithmetic.
import type { Loose } from '../support/client';

const SCALE = 10n ** 10n;

/** A decimal that is not negative, times SCALE. */
function fixed(decimal: string | number) {
  const [whole, places = ''] = String(decimal).split('.');
  return BigInt(whole + places.padEnd(10, '0'));
}

const sum = (values: bigint[]) => values.reduce((a, b) => a + b, 0n);
const least = (a: bigint, b: bigint) => (a < b ? a : b);
const rounded = (over: bigint, under: bigint) => (2n * over + under) / (2n * under);
export const centsOf = ({ amount }: Loose) => BigInt(amount.replace('.', ''));

function spread(cents: bigint, weights: bigint[]) {
  const whole = sum(weights) || 1n;
  const shares = weights.map((weight) => ({ cut: (cents * weight) / whole, rest: (cents * weight) % whole }));
  while (sum(shares.map(({ cut }) => cut)) < cents) {
    const largest = shares.reduce((best, share) => (share.rest > best.rest ? share : best));
    Object.assign(largest, { cut: largest.cut + 1n, rest: -1n });
  }
  return shares.map(({ cut }) => cut);
}

/** A quantity, the price that was quoted for it, and its taxes. */
type Share = bigint[];

export class Reckoning {
  readonly total: bigint;
  private charged = 0n;
  private readonly open: Share[];
  private readonly out: Share[];
  private readonly agreed: Share[];

  constructor(
    private readonly order: Loose,
    rates: Record<string, string | number>,
  ) {
    const { lines, discounts, pricesIncludeTax, taxRounding, cashRounding } = order;
    const places: number[] = [...lines.keys()];
    const left: bigint[] = lines.map(({ unitPrice, quantity }) =>
      rounded(fixed(unitPrice.amount) * fixed(quantity) * 100n, SCALE * SCALE),
    );
    for (const { amount, percent, lines: ids } of discounts) {
      const weights = left.map((cents, at) => (!ids || ids.includes(String(at + 1)) ? cents : 0n));
      const off = amount
        ? least((fixed(amount.amount) * 100n) / SCALE, sum(weights))
        : rounded(sum(weights) * fixed(percent), 100n * SCALE);
      spread(off, weights).forEach((share, at) => (left[at] -= share));
    }

    const divisors: bigint[] = lines.map(
      ({ taxes }) => 100n * SCALE + (pricesIncludeTax ? sum(taxes.map((name) => fixed(rates[name]))) : 0n),
    );
    const common = divisors.reduce((a, b) => a * b);
    const sharesOf = (name: string) => {
      const exact = places.map((at) =>
        lines[at].taxes.includes(name) ? (left[at] * fixed(rates[name]) * common) / divisors[at] : 0n,
      );
      return taxRounding === 'LINE'
        ? exact.map((tax) => rounded(tax, common))
        : spread(rounded(sum(exact), common), exact);
    };
    this.agreed = places.map((at) => [
      fixed(lines[at].quantity),
      left[at],
      ...lines[at].taxes.map((name) => sharesOf(name)[at]),
    ]);
    this.open = [...this.agreed];
    this.out = this.agreed.map((share) => share.map(() => 0n));
    const step = cashRounding ? (fixed(cashRounding.step) * 100n) / SCALE : 1n;
    this.total = rounded(sum(this.lines().flat()), step) * step;
  }

  /** The net and the tax of each line. */
  lines = () => this.agreed.map((share) => this.netAndTax(share));

  /** The total of the step's invoice or credit note, and the net and the tax of each part. */
  take(verb: string, parts: { id: string; quantity: string }[]) {
    const figures = parts.map(({ id, quantity }) => {
      const [from, at] = [verb === 'return' ? this.out : this.open, Number(id) - 1];
      const share = from[at].map((figure) => rounded(figure * fixed(quantity), from[at][0]));
      from[at] = from[at].map((figure, index) => figure - share[index]);
      if (verb === 'fulfil') this.out[at] = this.out[at].map((figure, index) => figure + share[index]);
      return this.netAndTax(share);
    });
    let total = sum(figures.flat());
    if (verb === 'fulfil') {
      if (this.order.cashRounding) total = this.total;
      this.charged += total;
    } else if (verb === 'return') {
      total = this.out.every(([quantity]) => quantity === 0n) ? this.charged : least(total, this.charged);
      this.charged -= total;
    }
    return [total, ...figures];
  }

  private netAndTax([, quoted, ...taxes]: Share) {
    return [this.order.pricesIncludeTax ? quoted - sum(taxes) : quoted, sum(taxes)];
  }
}
