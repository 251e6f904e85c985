import { type JsonObject, own } from '@daybook/kernel';
import { stringify } from 'csv-stringify/sync';
import { fitsCell, valueCell } from '../cells';

/** The header must go out first, so only keys in this many rows get columns of their own. */
const SAMPLED_ROWS = 5000;
const MAX_KEY_COLUMNS = 100;
/** Also what a spreadsheet that expects another delimiter would split, and space that readers trim. */
const NEEDS_QUOTES = /[;\t\r\n]|\s$/;

type Columns<Item> = Readonly<Record<string, (item: Item) => string | null>>;

export interface Table<Item> {
  /** Users' text must go through `textCell`. */
  readonly columns: Columns<Item>;
  /** These come last, and not at all where the sampled rows are the whole export and leave them empty. */
  readonly optional?: Columns<Item>;
  /** Each becomes `name.KEY` columns, and a column `name` with a JSON object of the keys that have none. */
  readonly maps: Readonly<Record<string, (item: Item) => JsonObject>>;
}

export async function* csvLines<Item>(
  table: Table<Item>,
  items: AsyncGenerator<Item>,
): AsyncGenerator<string> {
  const sample: Item[] = [];
  while (sample.length < SAMPLED_ROWS && (table.optional ?? Object.keys(table.maps).length > 0)) {
    const next = await items.next();
    if (next.done) break;
    sample.push(next.value);
  }
  const maps = Object.entries(table.maps).map(([name, mapOf]) => {
    const seen = new Set(sample.flatMap((item) => Object.keys(mapOf(item))));
    return { name, mapOf, keys: new Set([...seen].filter(fitsHeader).slice(0, MAX_KEY_COLUMNS)) };
  });
  const optional = Object.entries(table.optional ?? {}).filter(
    ([, cellOf]) => sample.length === SAMPLED_ROWS || sample.some(cellOf),
  );
  const lineOf = (item: Item): string =>
    csvLine([
      ...Object.values(table.columns).map((cellOf) => cellOf(item) ?? ''),
      ...maps.flatMap(({ mapOf, keys }) => mapCells(mapOf(item), keys)),
      ...optional.map(([, cellOf]) => cellOf(item) ?? ''),
    ]);

  const mapTitles = maps.flatMap(({ name, keys }) => [...[...keys].map((key) => `${name}.${key}`), name]);
  yield csvLine([...Object.keys(table.columns), ...mapTitles, ...optional.map(([name]) => name)]);
  yield* sample.splice(0).map(lineOf);
  for await (const item of items) yield lineOf(item);
}

/** A title is trimmed when it is read, and the delimiter is told from the header. */
function fitsHeader(key: string): boolean {
  return key === key.trim() && !/[;|]/.test(key);
}

function mapCells(map: JsonObject, named: ReadonlySet<string>): string[] {
  const rest = Object.entries(map).filter(([key, value]) => !named.has(key) || !fitsCell(value));
  const cells = [...named].map((key) => {
    const value = own(map, key);
    return value !== undefined && fitsCell(value) ? valueCell(value) : '';
  });
  return [...cells, rest.length > 0 ? valueCell(Object.fromEntries(rest)) : ''];
}

export function csvLine(cells: readonly string[]): string {
  return stringify([cells], { quoted_match: NEEDS_QUOTES });
}
