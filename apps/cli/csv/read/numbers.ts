import { type Decimal, fail, parseDecimal, type Result } from '@daybook/kernel';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export type Side = 'DEBIT' | 'CREDIT';

export interface Figure {
  readonly value: Decimal;
  /** A currency or a unit that stood beside the digits. */
  readonly label: string | undefined;
  /** What a `Dr` or `Cr` beside them says. */
  readonly side?: Side;
}

/** Thousands come in threes, or in India's twos before the last three. */
const digitsWith = (mark: string, separator: string): RegExp =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}(?:[${separator} '’]\\d{3})+|[1-9]\\d?(?:${separator}\\d\\d)+${separator}\\d{3})(?:${mark}(\\d+))?$`,
  );
const DIGITS = { point: digitsWith('\\.', ','), comma: digitsWith(',', '\\.') };
const LABEL = '[\\p{L}\\p{Sc}]{1,12}';
const PARTS = new RegExp(
  `^([+-]?) ?(${LABEL})? ?(-?)([.,]?\\d(?:[\\d.,'’ ]{0,80}\\d)?)(-?) ?(${LABEL})?$`,
  'u',
);
const SIDE = /^(dr|cr|db)\b\.? ?|(?<=[\d\s])(dr|cr|db)\.?$| ([dc])$/i;
const SYMBOL = '(\\p{Sc}|[A-Z]{3}|zł|kr\\.?|Kč|Ft)?';
/** How a spreadsheet's accounting format shows zero. */
const DASH = new RegExp(`^[\\s']*${SYMBOL}\\s*[-–—−]+\\s*${SYMBOL}\\s*$`, 'u');

/** By currency, because asking for them is slow. */
const SYMBOLS = new Map<string, (string | undefined)[]>();

/** The value under each decimal mark that can read the text. */
function readingsOf(text: string): { values: Map<DecimalMark, string>; label?: string; side?: Side } {
  const marked = text
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .replace(/[−–]/g, '-');
  const sideMark = SIDE.exec(marked)?.[0];
  const plain = sideMark === undefined ? marked : marked.replace(SIDE, '').trim();
  const [, first, before, second, digits, third, after] =
    PARTS.exec(plain.replace(/^([^\d(]*)\((.*)\)([^\d)]*)$/, '-$1$2$3')) ?? [];
  const sign = [first, second, third].join('');
  const values = new Map<DecimalMark, string>();
  if (digits === undefined || sign.length > 1 || (before && after) || (sideMark && sign)) return { values };
  for (const mark of DECIMAL_MARKS) {
    const [, whole, fraction = ''] = DIGITS[mark].exec(digits) ?? [];
    if (whole === undefined) continue;
    values.set(mark, `${sign}${whole.replace(/\D/g, '') || '0'}${`.${fraction}`.replace(/\.?0*$/, '')}`);
  }
  return { values, label: before ?? after, side: sideIn(marked) };
}

export function sideIn(text: string): Side | undefined {
  const mark = SIDE.exec(text.trim())?.[0];
  return mark === undefined ? undefined : /c/i.test(mark) ? 'CREDIT' : 'DEBIT';
}

export function numbersOf(text: string): Map<DecimalMark, string> {
  return readingsOf(text).values;
}

export function isFigure(text: string): boolean {
  return numbersOf(text.trim()).size > 0;
}

export function isDash(text: string): boolean {
  return DASH.test(text);
}

/** Without a mark it reads only what means one thing. */
export function readFigure(text: string, mark: DecimalMark | undefined): Result<Figure, string> {
  const { values, label, side } = readingsOf(text);
  if (values.size === 0) return fail(whyNoNumber(text));
  if (!mark && new Set(values.values()).size > 1) {
    const choices = [...values].map(([name, value]) => `--decimal ${name} reads ${value}`);
    return fail(`is ambiguous: ${choices.join(', ')}`);
  }
  const value = mark ? values.get(mark) : [...values.values()][0];
  if (value === undefined) return fail(`is not a number with a decimal ${mark ?? 'mark'} (--decimal)`);
  return parseDecimal(value).map((decimal) => ({ value: decimal, label, side }));
}

function whyNoNumber(text: string): string {
  if (/\dE[+-]?\d+$/i.test(text))
    return 'is in scientific notation, which may have dropped digits. Write it out';
  return text.endsWith('%') ? 'is a percentage, not a number' : 'is not a number';
}

/** Whether a label is the currency's code or one of its symbols. One's own, such as `PTS/0`, goes by `PTS` too. */
export function namesCurrency(label: string, currency: string): boolean {
  const [code, ownDigits] = currency.split('/');
  if (label.toUpperCase() === currency || label.toUpperCase() === code) return true;
  if (ownDigits !== undefined) return false;
  const symbols =
    SYMBOLS.get(currency) ??
    (['narrowSymbol', 'symbol'] as const).map(
      (currencyDisplay) =>
        new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay })
          .formatToParts(0)
          .find(({ type }) => type === 'currency')?.value,
    );
  SYMBOLS.set(currency, symbols);
  return symbols.includes(label);
}
