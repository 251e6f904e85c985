import { type Decimal, ZERO } from '@daybook/kernel';
import type { Column } from './header';
import { isFigure } from './numbers';
import { type Cells, isFilled } from './reading';

const WORDS =
  'totals?|overall|all (?:items|products|accounts)|sum|summe|gesamt|razem|suma|totale|totaal|итого|合計|合计';
const LABEL = new RegExp(`^(grand |sub-? ?)?(${WORDS})( for .+| ?\\(.*\\))?\\W*$`, 'iu');
const MENTION = new RegExp(`(?<!\\p{L})(sub)?(${WORDS})(?!\\p{L})`, 'iu');

/** `proven` if it is called a total and adds up the rows above it; `likely` if only one of the two holds. */
export type Totals = 'proven' | 'likely';

/** The rows that seem to sum up others. One with more than a label and numbers is at most likely. */
export function totalsAmong(
  rows: readonly Cells[],
  numeric: readonly Column<string>[],
  valueOf: (row: Cells, cell: string) => Decimal | undefined,
): Map<Cells, Totals> {
  const indexes = numeric.flatMap(({ index }) => index ?? []);
  const found = new Map<Cells, Totals>();
  const labels = new Map<Cells, string>();
  const ordinary = new Set<Cells>();
  for (const row of rows) {
    const texts = row.cells.filter((cell, at) => isFilled(cell) && !indexes.includes(at));
    const [label = '', ...others] = texts;
    if ((label === '' || MENTION.test(label)) && others.every(isFigure)) labels.set(row, label.trim());
    else if (texts.some((text) => LABEL.test(text.trim()))) ordinary.add(row);
  }
  if (labels.size + ordinary.size === 0) return found;

  const sums = indexes.map((index) => ({ index, ofAll: ZERO, ofSection: ZERO }));
  let sinceTotals = 0;
  for (const row of rows) {
    const values = sums.map(({ index }) => valueOf(row, row.cells[index] ?? ''));
    const label = labels.get(row);
    const addsUp =
      row !== rows[0] &&
      (label !== undefined || ordinary.has(row)) &&
      sums.some(({ ofAll, ofSection }, at) => {
        const value = values[at];
        return value && !value.isZero() && (value.equals(ofAll) || value.equals(ofSection));
      });
    // One equal row above proves nothing of a product such as "Total Care".
    if (label && addsUp && (LABEL.test(label) || sinceTotals > 1)) found.set(row, 'proven');
    else if (addsUp || LABEL.test(label ?? '')) found.set(row, 'likely');
    sinceTotals = found.has(row) ? 0 : sinceTotals + 1;
    for (const [at, sum] of sums.entries()) {
      sum.ofSection = found.has(row) ? ZERO : sum.ofSection.plus(values[at] ?? 0);
      if (!found.has(row)) sum.ofAll = sum.ofAll.plus(values[at] ?? 0);
    }
  }
  return found;
}
