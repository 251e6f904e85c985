import type { DateOrder } from './dates';
import type { Faults } from './faults';
import type { Notes } from './notes';
import type { DecimalMark } from './numbers';
import type { Pace } from './pace';

/** What stands before and after the `=` of a flag. */
export type Pair = readonly [string, string];

export interface ReadOptions {
  readonly encoding?: string;
  readonly sheet?: string;
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  readonly timeZone: string;
  /** Columns, each with the field that it holds. */
  readonly map?: readonly Pair[];
  /** Fields, each with the value of a cell that is empty or absent. */
  readonly default?: readonly Pair[];
  readonly ignoreColumn?: readonly string[];
  readonly ignoreUnknown?: boolean;
  readonly skipWithout?: readonly string[];
  readonly skipTotals?: boolean;
}

/** What every stage of reading a file shares. */
export interface Reading {
  readonly options: ReadOptions;
  readonly faults: Faults;
  readonly notes: Notes;
  readonly pace: Pace;
}

/** One row of a file, as text. */
export interface Cells {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly string[];
  /** The cells that a workbook holds as numbers, so that no decimal mark is in doubt. */
  readonly exact?: ReadonlySet<string>;
  /** What to say of a cell if it is read, by its index. */
  readonly remarks?: ReadonlyMap<number, Remark>;
}

export interface Remark {
  readonly message: string;
  readonly isFault: boolean;
}

/** One way to read one of a file's first rows. */
export interface Head extends Cells {
  readonly delimiter?: string;
}

/** A text file, or one sheet of a workbook. */
export interface Source {
  /** In the order of the rows. */
  readonly heads: readonly Head[];
  /** The header, and then every row under it. */
  rowsFrom(header: Head): Promise<Cells[]>;
}

/** A cell that is not empty. */
export interface Sample {
  readonly row: number;
  readonly text: string;
}

export const MAX_HEADER_ROW = 51;
export const MAX_COLUMNS = 1000;

export function isFilled(cell: string | undefined): cell is string {
  return cell !== undefined && cell.trim() !== '';
}
