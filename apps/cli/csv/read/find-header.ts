import { isDateLike } from './dates';
import type { Column, Vocabulary } from './header';
import { isFigure } from './numbers';
import { type Cells, type Head, isFilled, type Reading, type Source } from './reading';

/** The first row that is a whole header, or else the one that names the most fields. */
export function findHeader<Field extends string>({ heads }: Source, vocabulary: Vocabulary<Field>): Head {
  const shareOf = ({ cells }: Head): number =>
    vocabulary.fieldsIn(cells).size / cells.filter(isFilled).length || 0;
  const scoreOf = (head: Head): number => vocabulary.fieldsIn(head.cells).size + shareOf(head);
  // In a line such as `Product,Tea,Location,North`, only every other cell is known.
  const whole = heads.find((head) => isHeader(head, vocabulary) && shareOf(head) > 1 / 2);
  const best = heads
    .filter(({ number }) => !whole || number === whole.number)
    .reduce<Head | undefined>((a, b) => (scoreOf(b) > (a ? scoreOf(a) : 0) ? b : a), undefined);
  if (best) return best;
  const needs = vocabulary.layout.needs.map((fields) => fields.join(', ')).join('; or ');
  throw new Error(`The file has no header. It needs ${needs}. --map "COLUMN=FIELD" reads other titles.`);
}

/** One known word may be a title. */
export function isHeader<Field extends string>({ cells }: Cells, vocabulary: Vocabulary<Field>): boolean {
  if (cells.some((cell) => /^\W*\d[\d\W]*$/.test(cell))) return false;
  const fields = vocabulary.fieldsIn(cells);
  return fields.size > 1 && vocabulary.lacking(fields).length === 0;
}

/** Titles and notes are passed over, but nothing that may be data goes without a word. */
export function checkRowsAbove<Field extends string>(
  header: Head,
  { heads }: Source,
  vocabulary: Vocabulary<Field>,
  columns: readonly Column<Field>[],
  { faults, notes }: Reading,
): void {
  const { numbers, dates } = vocabulary.layout;
  const above = `above the header in row ${header.number}`;
  let isUnderHeader = false;
  for (const { number, cells, delimiter } of heads) {
    if (number >= header.number || delimiter !== header.delimiter || !cells.some(isFilled)) continue;
    const holds = (fields: readonly Field[], fits: (text: string) => boolean): boolean =>
      columns.some(({ field, index = -1 }) => fields.includes(field) && fits(cells[index] ?? ''));
    const hasFigure = holds(numbers, isFigure);
    const isAsWide = cells.filter(isFilled).length > Math.max(2, header.cells.length / 2);
    if (hasFigure && holds(dates, isDateLike) && isAsWide) {
      faults.add(number, `looks like data, but stands ${above}. Move the header to the top`);
    } else if (hasFigure || isUnderHeader || (isAsWide && cells.length === header.cells.length)) {
      notes.warn('above', number, `is passed over, because it stands ${above}`);
    } else {
      notes.explain(`Row ${number} is passed over, because it stands ${above}.`);
    }
    const fields = vocabulary.fieldsIn(cells);
    isUnderHeader ||= fields.size > 0 && vocabulary.lacking(fields).length === 0;
  }
}
