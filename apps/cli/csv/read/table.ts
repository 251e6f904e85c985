import { quoted } from '@daybook/kernel';
import { dateOrderOf, decimalMarkOf } from './conventions';
import { checkRowsAbove, findHeader, isHeader } from './find-header';
import { type Column, isNamed, type Layout, simplified, Vocabulary } from './header';
import { type Cells, isFilled, type Reading, type Sample, type Source } from './reading';
import { figureIn, Row, type Sheet, TOTALS_FAULT } from './row';
import { warnOfSplitNumbers, warnOfSwallowedRows, withoutOverlong } from './slips';
import { totalsAmong } from './totals';

/** The rows under the header, numbered as a spreadsheet shows them. Throws if the header is at fault. */
export async function readRows<Field extends string>(
  source: Source,
  layout: Layout<Field>,
  reading: Reading,
): Promise<Row<Field>[]> {
  const { options, faults, notes, pace } = reading;
  const vocabulary = new Vocabulary(layout, options);
  const head = findHeader(source, vocabulary);
  const [header = head, ...under] = await source.rowsFrom(head);
  const { delimiter } = head;
  // A workbook's rows end at their last value, so a column may lie beyond the last title.
  const width = delimiter
    ? header.cells.length
    : under.reduce((most, { cells }) => Math.max(most, cells.length), header.cells.length);
  const titles = Array.from({ length: width }, (_, index) => header.cells[index]?.trim() ?? '');
  let rows = await dataAmong(under, header, vocabulary, reading);

  const hasCells = (index: number): boolean => rows.some(({ cells }) => isFilled(cells[index]));
  let columns = vocabulary.columnsOf(titles, hasCells, head.number, reading);
  checkRowsAbove(head, source, vocabulary, columns, reading);
  const isWanted = wantedBy(titles, columns, head.number, reading);
  faults.throwIfAny();

  if (delimiter) {
    warnOfSwallowedRows(rows, width, delimiter, reading);
    rows = withoutOverlong(rows, width, delimiter, reading);
  }
  const wanted = rows.filter(isWanted);
  const cellsOf = ({ index = -1 }: Column<string>): string[] => wanted.map(({ cells }) => cells[index] ?? '');
  columns = layout.reconsider?.(columns, { cellsOf, headerRow: head.number, notes }) ?? columns;
  notes.explain(`The header is row ${head.number}: ${columns.map(describe).join(', ')}.`);
  const among = (fields: readonly Field[]): Column<Field>[] =>
    columns.filter(({ field }) => fields.includes(field));
  const numeric = among(layout.numbers);
  if (delimiter === ',') warnOfSplitNumbers(wanted, numeric, reading);

  const sheet: Sheet<Field> = {
    columns: new Map(columns.filter(({ key }) => key === undefined).map((column) => [column.field, column])),
    keyedColumns: columns.filter(({ key }) => key !== undefined),
    decimal: options.decimal ?? (await decimalMarkOf(samplesOf(wanted, numeric), delimiter, reading)),
    dateOrder: options.dateOrder ?? (await dateOrderOf(samplesOf(wanted, among(layout.dates)), reading)),
    reading,
  };
  const totals = totalsAmong(wanted, numeric, (row, cell) => {
    const figure = figureIn(cell, row, sheet.decimal);
    return figure.ok ? figure.value.value : undefined;
  });
  return pace.map('Reading', wanted, (row) => {
    const likeness = totals.get(row);
    if (likeness && options.skipTotals) notes.warn('totals', row.number, 'is passed over as a totals row');
    else if (likeness === 'proven') faults.add(row.number, TOTALS_FAULT);
    else return new Row(sheet, row, likeness === 'likely');
    return undefined;
  });
}

/** Leaves out blank rows and repeats of the header. Under a different header, the columns would be misread. */
function dataAmong<Field extends string>(
  rows: readonly Cells[],
  header: Cells,
  vocabulary: Vocabulary<Field>,
  { faults, pace }: Reading,
): Promise<Cells[]> {
  const keyOf = ({ cells }: Cells): string => cells.map(simplified).join().replace(/,+$/, '');
  return pace.map('Reading', rows, (row) => {
    const { cells, number } = row;
    if (
      !cells.some(isFilled) ||
      header.cells.every((title, at) => cells[at] === title && cells.length === header.cells.length)
    )
      return undefined;
    if (!isHeader(row, vocabulary)) return row;
    if (keyOf(row) !== keyOf(header)) {
      faults.add(number, `is a second header, unlike that in row ${header.number}. Make a file of each part`);
    }
    return undefined;
  });
}

/** Applies `--skip-without`, which names a column by its title, its number or its field. */
function wantedBy(
  titles: readonly string[],
  columns: readonly Column<string>[],
  headerRow: number,
  { options: { skipWithout = [] }, faults, notes }: Reading,
): (row: Cells) => boolean {
  const needed = skipWithout.map((name) => {
    const titled = titles.findIndex((title, index) => isNamed(name, title, index));
    const index =
      titled >= 0 ? titled : columns.find(({ field }) => simplified(field) === simplified(name))?.index;
    if (index === undefined)
      faults.add(
        headerRow,
        `--skip-without names the column ${quoted(name)}, which the header does not have`,
      );
    return { name, index: index ?? -1 };
  });
  return ({ cells, number }) => {
    const lacked = needed.find(({ index }) => !isFilled(cells[index]))?.name;
    if (lacked !== undefined) notes.warn(`without ${lacked}`, number, `is passed over, having no ${lacked}`);
    return lacked === undefined;
  };
}

function samplesOf(rows: readonly Cells[], columns: readonly Column<string>[]): Sample[] {
  return rows.flatMap(({ cells, number, exact }) =>
    columns.flatMap(({ index = -1 }) => {
      const cell = cells[index];
      return isFilled(cell) && !exact?.has(cell) ? { row: number, text: cell.trim() } : [];
    }),
  );
}

function describe({ title, field, key }: Column<string>): string {
  const name = key === undefined ? field : `${field}.${key}`;
  return title === name ? name : `${quoted(title)} as ${name}`;
}
