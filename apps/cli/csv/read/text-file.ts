import { pipeline } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { decode, LINE_END } from './encoding';
import type { Pace } from './pace';
import { type Cells, type Head, MAX_COLUMNS, MAX_HEADER_ROW, type Reading, type Source } from './reading';

const DELIMITERS = [',', ';', '\t', '|'];
const CHUNK_BYTES = 65_536;

const DIALECT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  // The inch mark in `15" laptop`.
  relax_quotes: true,
  trim: true,
};

export function readTextFile(bytes: Buffer, { options, notes, pace }: Reading): Source {
  if (options.sheet !== undefined) throw new Error('--sheet is for a workbook, and this is a text file.');
  const { text, encoding } = decode(bytes, options.encoding);
  notes.explain(`The text is read as ${encoding}.`);
  const heads = text.split(LINE_END, MAX_HEADER_ROW).flatMap((line, index) =>
    DELIMITERS.map((delimiter) => ({
      number: index + 1,
      delimiter,
      cells: line.split(delimiter, MAX_COLUMNS).map((title) => title.replaceAll('"', '').trim()),
    })),
  );
  return { heads, rowsFrom: (header) => rowsFrom(text, header, pace) };
}

async function rowsFrom(text: string, { number, delimiter }: Head, pace: Pace): Promise<Cells[]> {
  const body = Buffer.from(
    text.replace(new RegExp(`^(?:[^\\r\\n]*(?:${LINE_END.source})){${number - 1}}`), ''),
  );
  const rows: Cells[] = [];
  async function* chunks(): AsyncGenerator<Buffer> {
    for (let start = 0; start < body.length; start += CHUNK_BYTES) {
      await pace.pause('Reading', start, body.length);
      yield body.subarray(start, start + CHUNK_BYTES);
    }
  }
  const keep = (cells: string[]): null => {
    rows.push({ number: number + rows.length, cells });
    return null;
  };
  try {
    await pipeline(chunks, parse({ ...DIALECT, delimiter, on_record: keep }).resume());
    return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'is never closed' : 'is followed by more text';
    throw new Error(`row ${number + rows.length}: a quote ${problem}.`, { cause: error });
  }
}
