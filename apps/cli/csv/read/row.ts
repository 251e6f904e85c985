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
import type { DecimalConvention } from './conventions';
import { type DateOrder, readDate, readInstant } from './dates';
import type { Column } from './header';
import { type Figure, isDash, namesCurrency, readFigure } from './numbers';
import { type Cells, isFilled, type Reading } from './reading';

export const TOTALS_FAULT = 'looks like a totals row. Remove it, or pass --skip-totals';

/** What the rows of a file share. */
export interface Sheet<Field extends string> {
  readonly columns: ReadonlyMap<Field, Column<Field>>;
  readonly keyedColumns: readonly Column<Field>[];
  readonly decimal: DecimalConvention;
  readonly dateOrder: DateOrder | undefined;
  readonly reading: Reading;
}

export type CellReader<T> = (cell: string) => Result<T, Fault>;

/** Reads cells as values. One that is empty gives undefined; so does one at fault, which is also reported. */
export class Row<Field extends string> {
  isFaulty = false;
  readonly number: number;

  constructor(
    private readonly sheet: Sheet<Field>,
    private readonly content: Cells,
    private readonly mayBeTotals = false,
  ) {
    this.number = content.number;
    if (mayBeTotals && content.cells.some((cell) => /\p{L}/u.test(cell)))
      this.warn('totals', 'may be a totals row, which --skip-totals would pass over');
  }

  fault(message: string): void {
    const { faults } = this.sheet.reading;
    if (!this.mayBeTotals) faults.add(this.number, message);
    else if (!this.isFaulty) faults.add(this.number, `${TOTALS_FAULT}. As data: ${message}`);
    this.isFaulty = true;
  }

  warn(topic: string, message: string): void {
    this.sheet.reading.notes.warn(topic, this.number, message);
  }

  /** For a guess about the whole file. */
  warnOnce(topic: string, message: string): void {
    this.sheet.reading.notes.warnOnce(topic, this.number, message);
  }

  column(field: Field): Column<Field> | undefined {
    return this.sheet.columns.get(field);
  }

  /** As it is written. */
  cell(field: Field): string | undefined {
    return this.cellOf(this.column(field));
  }

  has(field: Field): boolean {
    return this.cell(field) !== undefined;
  }

  /** Like `has`, but false where only a default fills the cell. */
  states(field: Field): boolean {
    return isFilled(this.content.cells[this.column(field)?.index ?? -1]);
  }

  /** Whether the cell is the dash that a spreadsheet shows for zero. */
  hasDash(field: Field): boolean {
    return isDash(this.cell(field) ?? '');
  }

  require(...fields: Field[]): void {
    const missing = fields.filter((field) => !this.has(field));
    const [first] = missing;
    if (first === undefined) return;
    const [only, other] = this.content.cells.filter(isFilled);
    if (only === undefined || other !== undefined)
      for (const field of missing) this.fault(`${field} is missing`);
    else
      this.fault(
        `${first} is missing beside ${quoted(only)}. If that is a note, pass --skip-without ${first}`,
      );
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
    const { dateOrder, reading } = this.sheet;
    return this.read(field, (cell) => readInstant(cell.trim(), dateOrder, reading.options.timeZone));
  }

  /** An amount, which may have the currency's code or symbol beside it, and `Dr` or `Cr`. */
  money(field: Field, currency: string): Figure | undefined {
    return this.read(field, (cell) => this.asMoney(cell, currency));
  }

  amount(field: Field, currency: string): Decimal | undefined {
    return this.read(field, (cell) => this.asMoney(cell, currency).flatMap(withoutSide))?.value;
  }

  asDate(cell: string): Result<string, string> {
    return readText(cell).flatMap((text) => readDate(text, this.sheet.dateOrder));
  }

  asFigure(cell: string): Result<Figure, string> {
    return figureIn(cell, this.content, this.sheet.decimal).flatMap(withoutSide);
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

  private asMoney(cell: string, currency: string): Result<Figure, string> {
    return figureIn(cell, this.content, this.sheet.decimal).flatMap((figure) =>
      figure.label === undefined || namesCurrency(figure.label, currency)
        ? ok(figure)
        : fail(`is not in ${currency}`),
    );
  }

  /** Among decimal commas `1.234` is not that fraction, so it stays as it was written. */
  private asValue(cell: string): Result<Json, string> {
    return this.sheet.decimal === 'comma' &&
      !this.content.exact?.has(cell) &&
      /^\s*-?\d+\.\d{3}\s*$/.test(cell)
      ? readText(cell)
      : readValue(cell);
  }

  private cellOf(column: Column<Field> | undefined): string | undefined {
    const cell = column?.index === undefined ? undefined : this.content.cells[column.index];
    return isFilled(cell) ? cell : column?.byDefault;
  }

  private readColumn<T>(column: Column<Field> | undefined, reader: CellReader<T>): T | undefined {
    const cell = this.cellOf(column);
    if (!column || cell === undefined) return undefined;
    const remark = this.content.remarks?.get(column.index ?? -1);
    const result = remark?.isFault ? fail(remark.message) : reader(cell);
    const subject = (): string => `${column.title} ${quoted(cell.trim())}`;
    if (!result.ok) this.report(subject(), result.error);
    else if (remark) this.warn(remark.message, `${subject()} ${remark.message}`);
    return result.ok ? result.value : undefined;
  }
}

export function figureIn(cell: string, { exact }: Cells, decimal: DecimalConvention): Result<Figure, string> {
  if (exact?.has(cell)) return readFigure(cell, 'point');
  const mark = decimal !== 'point unless commas' ? decimal : cell.includes(',') ? undefined : 'point';
  return readText(cell).flatMap((text) => readFigure(text, mark));
}

function withoutSide(figure: Figure): Result<Figure, string> {
  return figure.side ? fail('cannot be a debit or a credit') : ok(figure);
}

export function readBoolean(cell: string): Result<boolean, string> {
  if (/^(true|yes|y|1)$/i.test(cell.trim())) return ok(true);
  return /^(false|no|n|0)$/i.test(cell.trim()) ? ok(false) : fail('must be true or false');
}
