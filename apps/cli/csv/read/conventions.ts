// How a file writes its numbers and dates, as far as its own cells show.
import { quoted } from '@daybook/kernel';
import { DATE_ORDERS, type DateOrder, datesOf, hasShortYearBesideName, needsOrder } from './dates';
import { DECIMAL_MARKS, type DecimalMark, numbersOf } from './numbers';
import type { Reading, Sample } from './reading';

/** Between commas, and with nothing to show a decimal comma, `2.125` is read as the API reads it. */
export type DecimalConvention = DecimalMark | 'point unless commas' | undefined;

interface Evidence<Way> extends Sample {
  /** Its value in each way that can read it. */
  readonly values: ReadonlyMap<Way, string>;
}

const isInDoubt = ({ values }: Evidence<unknown>): boolean => new Set(values.values()).size > 1;
const isOneValue = (some: readonly Sample[]): boolean => some.every(({ text }) => text === some[0]?.text);

export async function decimalMarkOf(
  samples: readonly Sample[],
  delimiter: string | undefined,
  { notes, pace }: Reading,
): Promise<DecimalConvention> {
  const all = await pace.map('Reading numbers', samples, ({ row, text }) =>
    /[.,]/.test(text) ? { row, text, values: numbersOf(text) } : undefined,
  );
  const doubtful = all.filter(isInDoubt);
  const witnesses = all.filter(({ values }) => values.size === 1);
  const [mark, rival] = DECIMAL_MARKS.filter((one) => witnesses.some(({ values }) => values.has(one)));
  const [witness] = witnesses;
  const warnOf = (some: typeof all, chosen: DecimalMark, reason: string): void => {
    const other = chosen === 'point' ? 'comma' : 'point';
    for (const { row, text, values } of some) {
      const [taken, spurned] = [values.get(chosen) ?? '', values.get(other) ?? ''];
      const flags = `--decimal ${other} reads ${spurned}, and --decimal ${chosen} confirms it`;
      notes.warn('decimal', row, `${quoted(text)} is read as ${taken}, ${reason}. ${flags}`);
    }
  };

  if (!mark || !witness) {
    if (delimiter !== ',') return undefined;
    warnOf(
      doubtful.filter(({ text }) => !text.includes(',')),
      'point',
      'though nothing shows the decimal mark',
    );
    return 'point unless commas';
  }
  if (rival) return undefined;
  const proof = `${quoted(witness.text)} in row ${witness.row}`;
  notes.explain(`Numbers have a decimal ${mark}, as ${proof} shows.`);
  if (isOneValue(witnesses)) warnOf(doubtful, mark, `only because of ${proof}`);
  return mark;
}

/** The order that reads the most dates, so that a slip is refused and does not move the others. */
export async function dateOrderOf(
  samples: readonly Sample[],
  reading: Reading,
): Promise<DateOrder | undefined> {
  const { notes, pace } = reading;
  warnOfShortYears(samples, reading);
  const all = await pace.map('Reading dates', samples, ({ row, text }) => {
    const values = needsOrder(text) ? datesOf(text) : undefined;
    return values?.size ? { row, text, values } : undefined;
  });
  const countOf = (order: DateOrder): number => all.filter(({ values }) => values.has(order)).length;
  // An impossible day, as in 31/04/26, also reads as a year.
  const yearsFirst = all.filter(({ text }) => parseInt(text) > 31).length;
  const isOpenToYearFirst = yearsFirst > all.length / 2;
  const candidates = DATE_ORDERS.filter((order) => order !== 'ymd' || isOpenToYearFirst);
  const order = candidates.reduce((a, b) => (countOf(b) > countOf(a) ? b : a));
  const rivals = DATE_ORDERS.filter((other) => other !== order);
  if (countOf(order) === all.length && rivals.some((other) => countOf(other) === all.length))
    return undefined;

  const closest = rivals.reduce((a, b) => (countOf(b) > countOf(a) ? b : a));
  const witnesses = all.filter(({ values }) => values.has(order) && !values.has(closest));
  const [witness] = witnesses;
  if (!witness) return order;
  const proof = `${quoted(witness.text)} in row ${witness.row}`;
  notes.explain(`Dates are in the order ${order}, as ${proof} shows.`);
  const example = all.find((one) => one.values.has(order) && isInDoubt(one)) ?? (order === 'ymd' && witness);
  if (example && (isOneValue(witnesses) || order === 'ymd')) {
    const read = `${quoted(example.text)} is read as ${example.values.get(order) ?? ''}`;
    const message = `${read}, and other dates alike, only because of ${proof}`;
    notes.warnOnce('order', example.row, `${message}. --date-order ${order} confirms it`);
  }
  return order;
}

/** `25-Mar-26` is how Excel writes the 25th. A day of one digit, or a year that is no day, proves it. */
function warnOfShortYears(samples: readonly Sample[], { notes }: Reading): void {
  const named = samples.filter(({ text }) => hasShortYearBesideName(text));
  const [first] = named;
  const date = first && datesOf(first.text).get('dmy');
  if (!first || !date) return;
  const message = `${quoted(first.text)} is read as ${date}, with the day first`;
  if (named.some(({ text }) => /^\d\D/.test(text))) notes.explain(`In row ${first.row}, ${message}.`);
  else
    notes.warnOnce(
      'short year',
      first.row,
      `${message}. --date-order dmy confirms it, and ymd puts the year first`,
    );
}
