import { messageOf, quoted } from '@daybook/kernel';
import { unzipSync, zipSync } from 'fflate';
import { isFigure } from './numbers';
import {
  type Cells,
  isFilled,
  MAX_COLUMNS,
  MAX_HEADER_ROW,
  type Reading,
  type Remark,
  type Source,
} from './reading';
import { readCell } from './workbook-cell';
import { parseWorkbook, type Sheets } from './workbook-thread';

/** Reading takes some 50 times as much memory. */
const MAX_UNPACKED_MIB = 32;
/** Pictures and the like are left packed. */
const XML_PART = /\.(xml|rels)$/i;
/** Such as the shelf A1, which would pass for an amount with its currency. */
const SHORT_CODE = /^[A-Z]{1,2}-?\d+$/i;

type Worksheet = Sheets['sheets'][number];
type Rows = Map<number, { cells: string[]; exact: Set<string>; remarks?: Map<number, Remark> }>;

export async function readWorkbook(bytes: Buffer, reading: Reading): Promise<Source> {
  const { workbook, startsIn1904 } = await open(bytes);
  const sheet = sheetOf(workbook, reading);
  const rows: Rows = new Map();
  for (const [address, cell] of Object.entries(sheet.cells)) {
    const format = workbook.styles?.[cell.s ?? 0]?.numberFormat;
    const { text, isExact, remark } = readCell(cell, format, startsIn1904);
    if (!isFilled(text)) continue;
    const [number, index] = placeOf(address);
    if (index >= MAX_COLUMNS) throw new Error(`row ${number}: a sheet may have ${MAX_COLUMNS} columns.`);
    const row = rows.get(number) ?? { cells: [], exact: new Set<string>() };
    rows.set(number, row);
    row.cells[index] = text;
    if (isExact) row.exact.add(text);
    if (remark) (row.remarks ??= new Map()).set(index, remark);
  }
  for (const range of sheet.merges ?? []) fillMerged(range, rows, reading);
  for (const { start, size } of sheet.rows ?? []) {
    if (size === 0 && rows.has(start))
      reading.notes.warn('hidden', start, 'is hidden, and read all the same');
  }

  const all = [...rows]
    .sort(([a], [b]) => a - b)
    .map(([number, row]): Cells => ({
      ...row,
      number,
      cells: Array.from(row.cells, (cell: string | undefined) => cell ?? ''),
    }));
  return {
    heads: all.filter(({ number }) => number <= MAX_HEADER_ROW),
    rowsFrom: (header) => Promise.resolve(all.filter(({ number }) => number >= header.number)),
  };
}

/** A merged cell's text holds for each of its rows. Its number may be their sum, so that stays in the first. */
function fillMerged(range: string, rows: Rows, { notes }: Reading): void {
  const [first = '', last = first] = range.split(':');
  const [[top, index], [bottom]] = [placeOf(first), placeOf(last)];
  const head = rows.get(top);
  const text = head?.cells[index];
  if (!head || text === undefined) return;
  for (let number = top + 1; number <= bottom; number++) {
    const row = rows.get(number);
    if (!row || row.cells[index] !== undefined) return;
    if (isFigure(text) && !SHORT_CODE.test(text))
      return notes.warn('merged', top, `the merged cells ${range} hold a number, which only this row gets`);
    row.cells[index] = text;
  }
}

async function open(bytes: Buffer): Promise<{ workbook: Sheets; startsIn1904: boolean }> {
  let unpacked = 0;
  const isTooLarge = (): boolean => unpacked > MAX_UNPACKED_MIB * 2 ** 20;
  try {
    // No part is unpacked beyond the size that it declares, and the reader gets only what was counted.
    const parts = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (XML_PART.test(name)) unpacked += Math.max(size, originalSize);
        return XML_PART.test(name) && !isTooLarge();
      },
    });
    if (isTooLarge()) throw new Error(`unpacked, it may be at most ${MAX_UNPACKED_MIB} MiB`);
    const settings = parts['xl/workbook.xml'];
    if (!settings) throw new Error('it is an archive, but not an .xlsx workbook');
    const workbook = await parseWorkbook(zipSync(parts, { level: 0 }));
    // The reader knows only "1" for this, and LibreOffice writes "true".
    return { workbook, startsIn1904: /\bdate1904=["'](1|true)/.test(Buffer.from(settings).toString()) };
  } catch (error) {
    const reason = messageOf(error).replace(/\.$/, '');
    throw new Error(`The workbook cannot be read: ${reason}. Save the sheet as CSV.`, { cause: error });
  }
}

function sheetOf({ sheets }: Sheets, { options: { sheet: wanted }, notes }: Reading): Worksheet {
  const namesOf = (some: readonly Worksheet[]): string => some.map(({ name }) => quoted(name)).join(', ');
  if (wanted !== undefined) {
    const named = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    const sheet = named ?? sheets[Number(wanted) - 1];
    if (!sheet) throw new Error(`The workbook has no sheet ${quoted(wanted)}, but ${namesOf(sheets)}.`);
    return sheet;
  }
  const [first, ...others] = sheets.filter(({ hidden, cells }) => !hidden && Object.keys(cells).length > 0);
  if (!first) throw new Error('The workbook has no visible sheet with anything on it.');
  const message = `The sheet ${quoted(first.name)} is read`;
  if (others.length === 0) notes.explain(`${message}.`);
  else notes.tell(`Warning: ${message}, and not ${namesOf(others)}. --sheet chooses another.`);
  return first;
}

/** The row's number and the column's index: `C7` is 7 and 2. */
function placeOf(address: string): [number, number] {
  const [, letters = '', digits = ''] = /^([A-Z]+)(\d+)$/.exec(address) ?? [];
  const column = Array.from(letters).reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0);
  return [Number(digits), column - 1];
}
