// What goes wrong when a text file is typed by hand, and still gives rows that can be read.
import { quoted } from '@daybook/kernel';
import { LINE_END } from './encoding';
import type { Column } from './header';
import { isFigure } from './numbers';
import { type Cells, isFilled, type Reading } from './reading';

const SHORT_WHOLE_NUMBER = /^\D{0,4}\d{1,3}$/;
const WHOLE_NUMBER = /^\D{0,4}\d+$/;
const THOUSANDS = /^\d{3}(\.\d+)?\D{0,4}$/;
const CENTS = /^\d\d?\D{0,4}$/;

/** The rows that have no more cells than they should. */
export function withoutOverlong(
  rows: readonly Cells[],
  width: number,
  delimiter: string,
  { faults }: Reading,
): Cells[] {
  // Some programs end every row with a delimiter. When only some rows are longer, a value has been split.
  const shortest = rows.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  return rows.filter(({ cells, number }) => {
    if (cells.length <= Math.max(width, shortest) && !cells.slice(width).some(Boolean)) return true;
    faults.add(
      number,
      `has ${cells.length} cells under a header of ${width}. Put quotes around a value that holds ${JSON.stringify(delimiter)}`,
    );
    return false;
  });
}

/** A quote that opens a cell takes in everything up to the next one. */
export function warnOfSwallowedRows(
  rows: readonly Cells[],
  width: number,
  delimiter: string,
  { notes }: Reading,
): void {
  const countIn = (text: string): number => text.split(delimiter).length - 1;
  for (const { cells, number } of rows) {
    for (const cell of cells) {
      if (!LINE_END.test(cell) || countIn(cell) < Math.max(1, (width - 1) / 2)) continue;
      const lines = cell.split(LINE_END);
      if (!lines.some((line) => countIn(line) >= (width - 1) / 2)) continue;
      const message = `a quote makes one cell of ${lines.length} lines that look like rows: ${quoted(cell)}`;
      notes.warn('swallowed', number, `${message}. If they are rows, remove the quote`);
    }
  }
}

/**
 * Between commas, `1,250.00` is two cells. Only other rows that have a whole number there too, and a number
 * after it, rule that out.
 */
export function warnOfSplitNumbers(
  rows: readonly Cells[],
  numeric: readonly Column<string>[],
  { notes }: Reading,
): void {
  for (const { index, title } of numeric) {
    if (index === undefined || numeric.some((next) => next.index === index + 1)) continue;
    const pairs = rows.flatMap(({ cells, number }) => {
      const [first = '', next] = [cells[index], cells[index + 1]];
      return isFilled(next) ? { number, first, next } : [];
    });
    const isSuspect = ({ first, next }: (typeof pairs)[number]): boolean =>
      (SHORT_WHOLE_NUMBER.test(first) && THOUSANDS.test(next)) ||
      (WHOLE_NUMBER.test(first) && CENTS.test(next));
    const others = pairs.filter((pair) => !isSuspect(pair));
    const hasCents = others.every(({ first }) => !isFilled(first) || first.includes('.'));
    if (!hasCents && others.every(({ next }) => isFigure(next))) continue;
    for (const { number, first, next } of pairs.filter(isSuspect)) {
      const message = `${title} is read as ${first}, and ${quoted(next)} as the next cell`;
      notes.warn('split', number, `${message}. If it is ${first},${next}, put quotes around it`);
    }
  }
}
