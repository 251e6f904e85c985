import { errorsAt, type Fault, is, type Rule } from '@daybook/contract';
import {
  type Decimal,
  fail,
  type Instant,
  isRecord,
  type Json,
  type JsonObject,
  ok,
  quoted,
  type Result,
} from '@daybook/kernel';
import { readText, readValue } from '../cells';
import { type DateOrder, readDate, readInstant } from './dates';
import type { Faults } from './faults';
import type { Column } from './header';
import { type DecimalMark, type Figure, namesCurrency, readFigure } from './numbers';

/** What the rows of a file share. */
export interface Sheet<Field extends string> {
  readonly columns: ReadonlyMap<Field, Column<Field>>;
  readonly keyedColumns: readonly Column<Field>[];
  readonly decimal: DecimalMark | 'point unless commas' | undefined;
  readonly dateOrder: DateOrder | undefined;
  readonly timeZone: string;
  readonly faults: Faults;
}

export type CellReader<T> = (cell: string) => Result<T, Fault>;

/** Reads cells as values. One that is empty gives undefined; so does one at fault, which is also reported. */
export class Row<Field extends string> {
  isFaulty = false;

  constructor(
    private readonly sheet: Sheet<Field>,
    readonly number: number,
    private readonly cells: readonly string[],
  ) {}

  fault(message: string): void {
    this.isFaulty = true;
    this.sheet.faults.add(this.number, message);
  }

  has(field: Field): boolean {
    return this.cellOf(this.sheet.columns.get(field)) !== undefined;
  }

  require(...fields: Field[]): void {
    for (const field of fields) if (!this.has(field)) this.fault(`${field} is missing`);
  }

  read<T>(field: Field, reader: CellReader<T>): T | undefined {
    return this.readColumn(this.sheet.columns.get(field), reader);
  }

  /** Text that one of the API's rules accepts. */
  text<T>(field: Field, rule: Rule<T>): T | undefined {
    return this.read(field, (cell) => readText(cell).flatMap((text) => rule.read(text)));
  }

  json<T>(field: Field, rule: Rule<T>): T | undefined {
    return this.read(field, (cell) => readValue(cell).flatMap((value) => rule.read(value)));
  }

  boolean(field: Field): boolean | undefined {
    return this.read(field, readBoolean);
  }

  instant(field: Field): Instant | undefined {
    return this.read(field, (cell) => readInstant(cell.trim(), this.sheet.dateOrder, this.sheet.timeZone));
  }

  /** An amount, which may have the currency's code or symbol beside it. */
  amount(field: Field, currency: string): Decimal | undefined {
    return this.read(field, (cell) =>
      this.asFigure(cell).flatMap(({ value, label }) =>
        label === undefined || namesCurrency(label, currency) ? ok(value) : fail(`is not in ${currency}`),
      ),
    );
  }

  asDate(cell: string): Result<string, string> {
    return readText(cell).flatMap((text) => readDate(text, this.sheet.dateOrder));
  }

  asFigure(cell: string): Result<Figure, string> {
    const { decimal } = this.sheet;
    const mark = decimal !== 'point unless commas' ? decimal : cell.includes(',') ? undefined : 'point';
    return readText(cell).flatMap((text) => readFigure(text, mark));
  }

  /** The JSON object in the field's own column, with the `field.NAME` columns over it. */
  map(field: Field, readerOf: (key: string) => CellReader<Json> | undefined = () => undefined): JsonObject {
    const whole = this.read(field, (cell) =>
      readValue(cell).flatMap((value) => (isRecord(value) ? ok(value) : fail('must be a JSON object'))),
    );
    const entries = Object.entries(whole ?? {});
    for (const column of this.sheet.keyedColumns) {
      if (column.field !== field || column.key === undefined) continue;
      const value = this.readColumn(column, readerOf(column.key) ?? ((cell) => this.asValue(cell)));
      if (value !== undefined) entries.push([column.key, value]);
    }
    const map = is.metadata.read(Object.fromEntries(entries));
    if (!map.ok) this.report(field, map.error);
    return map.ok ? map.value : {};
  }

  report(subject: string, fault: Fault): void {
    for (const { field, message } of errorsAt(subject, fault)) this.fault(`${field} ${message}`);
  }

  /** Among decimal commas `1.234` is not that fraction, so it stays as it was written. */
  private asValue(cell: string): Result<Json, string> {
    return this.sheet.decimal === 'comma' && /^\s*-?\d+\.\d{3}\s*$/.test(cell)
      ? readText(cell)
      : readValue(cell);
  }

  private cellOf(column: Column<Field> | undefined): string | undefined {
    const cell = column && this.cells[column.index];
    return cell?.trim() ? cell : undefined;
  }

  private readColumn<T>(column: Column<Field> | undefined, reader: CellReader<T>): T | undefined {
    const cell = this.cellOf(column);
    if (!column || cell === undefined) return undefined;
    const result = reader(cell);
    if (!result.ok) this.report(`${column.title} ${quoted(cell.trim())}`, result.error);
    return result.ok ? result.value : undefined;
  }
}

export function readBoolean(cell: string): Result<boolean, string> {
  if (/^(true|yes|y|1)$/i.test(cell.trim())) return ok(true);
  return /^(false|no|n|0)$/i.test(cell.trim()) ? ok(false) : fail('must be true or false');
}
