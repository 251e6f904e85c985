import { quoted } from '@daybook/kernel';
import type { Notes } from './notes';
import { isFilled, type Reading, type ReadOptions } from './reading';

/** More unknown columns than these are reported together. */
const UNKNOWN_ONE_BY_ONE = 3;

/** The columns of one kind of file. */
export interface Layout<Field extends string> {
  /** Each field with the other names that it goes by. */
  readonly aliases: Readonly<Record<Field, readonly string[]>>;
  /** A header needs all the fields of one of these. */
  readonly needs: readonly (readonly NoInfer<Field>[])[];
  /** What to do about a needed column that a file lacks. */
  readonly advice?: Readonly<Partial<Record<NoInfer<Field>, string>>>;
  /** The fields that show how the file writes numbers, and dates. */
  readonly numbers: readonly NoInfer<Field>[];
  readonly dates: readonly NoInfer<Field>[];
  /** Fields that hold a JSON object, whose keys may also have columns such as `metadata.NAME`. */
  readonly maps: readonly NoInfer<Field>[];
  /** Fields that only describe, so that `--ignore-unknown` may choose among several columns for one. */
  readonly labels?: readonly NoInfer<Field>[];
  /** Settles the columns whose meaning depends on their cells. */
  readonly reconsider?: (
    columns: readonly Column<NoInfer<Field>>[],
    table: { cellsOf: (column: Column<string>) => string[]; headerRow: number; notes: Notes },
  ) => Column<NoInfer<Field>>[];
}

export interface Meaning<Field extends string> {
  readonly field: Field;
  /** The NAME of `metadata.NAME`. */
  readonly key?: string;
}

export interface Column<Field extends string> extends Meaning<Field> {
  /** Undefined for a field that only `--default` gives. */
  readonly index: number | undefined;
  readonly title: string;
  readonly isMapped?: boolean;
  readonly byDefault?: string;
}

export function simplified(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Whether a flag's NAME is this column's title or number. */
export function isNamed(name: string, title: string, index: number): boolean {
  const [wanted, found] = [simplified(name), simplified(title)];
  return name === String(index + 1) || (wanted === '' ? name === title && name !== '' : wanted === found);
}

/** What titles mean, by a layout and the flags. */
export class Vocabulary<Field extends string> {
  private readonly fields = new Map<string, Field>();
  private readonly mapped: readonly (readonly [string, Meaning<Field>])[];
  private readonly defaults: readonly Column<Field>[];

  constructor(
    readonly layout: Layout<Field>,
    private readonly options: ReadOptions,
  ) {
    for (const field of Object.keys(layout.aliases) as Field[]) {
      for (const name of [field, ...layout.aliases[field]]) this.fields.set(simplified(name), field);
    }
    this.mapped = (options.map ?? []).map(([name, field]) => [name, this.flagged('--map', field)]);
    this.defaults = (options.default ?? []).map(([field, byDefault]) => ({
      ...this.flagged('--default', field),
      index: undefined,
      title: `--default ${field}`,
      byDefault,
    }));
  }

  meaningOf(title: string): Meaning<Field> | undefined {
    const [, prefix = '', key = ''] = /^([^.]+)\.\s*(.+)$/s.exec(title) ?? [];
    const map = this.fields.get(simplified(prefix));
    if (map && this.layout.maps.includes(map)) return { field: map, key };
    const field = this.fields.get(simplified(title));
    return field && { field };
  }

  /** The fields that a row names, if it is taken for a header. A column's number proves nothing of that. */
  fieldsIn(titles: readonly string[]): Set<Field> {
    const meanings = titles.flatMap((title) => {
      const mapped = this.mapped.find(([name]) => isNamed(name, title, NaN));
      return mapped?.[1] ?? this.meaningOf(title) ?? [];
    });
    return new Set(meanings.map(({ field }) => field));
  }

  /** The fewest fields that a header with these would still need. */
  lacking(fields: ReadonlySet<Field>): readonly Field[] {
    const isLacking = (needed: Field): boolean =>
      !fields.has(needed) && !this.defaults.some(({ field }) => field === needed);
    return this.layout.needs
      .map((all) => all.filter(isLacking))
      .reduce((a, b) => (b.length < a.length ? b : a));
  }

  /** `hasCells` tells whether a column without a title is in use. */
  columnsOf(
    titles: readonly string[],
    hasCells: (index: number) => boolean,
    row: number,
    { faults, notes }: Reading,
  ): Column<Field>[] {
    const { ignoreColumn = [], ignoreUnknown } = this.options;
    const columns = this.mapped.flatMap(([name, meaning]): Column<Field>[] => {
      const exact = titles.indexOf(name);
      const index = exact >= 0 ? exact : titles.findIndex((title, at) => isNamed(name, title, at));
      if (index >= 0) return [{ ...meaning, index, title: titles[index] || name, isMapped: true }];
      faults.add(row, `--map names the column ${quoted(name)}, which the header does not have`);
      return [];
    });
    const unknown: string[] = [];
    for (const [index, title] of titles.entries()) {
      const isSettled =
        columns.some((column) => column.index === index) ||
        ignoreColumn.some((name) => isNamed(name, title, index));
      if (isSettled || (!isFilled(title) && !hasCells(index))) continue;
      const meaning = this.meaningOf(title);
      if (!meaning) unknown.push(title === '' ? String(index + 1) : quoted(title));
      else columns.push({ ...meaning, index, title });
    }
    if (!ignoreUnknown) for (const fault of this.faultsOfUnknown(unknown)) faults.add(row, fault);
    else if (unknown.length > 0) notes.tell(`These columns are passed over: ${unknown.join(', ')}.`);

    const single = this.withoutTwins(columns, row, { faults, notes });
    for (const lacked of this.lacking(new Set(single.map(({ field }) => field)))) {
      const advice = this.layout.advice?.[lacked] ?? `--map "COLUMN=${lacked}" names the one that holds it`;
      faults.add(row, `the header has no column for ${lacked}. ${advice}`);
    }
    return [
      ...single.map((column) => ({
        ...column,
        byDefault: this.defaults.findLast(sameAs(column))?.byDefault,
      })),
      ...this.defaults.filter((column) => !single.some(sameAs(column))),
    ];
  }

  private withoutTwins(
    columns: readonly Column<Field>[],
    row: number,
    { faults, notes }: Pick<Reading, 'faults' | 'notes'>,
  ): Column<Field>[] {
    return columns.filter((column) => {
      const twins = columns.filter(sameAs(column));
      const isLabel = this.options.ignoreUnknown === true && this.layout.labels?.includes(column.field);
      const byItsName = twins.find(({ title, field }) => simplified(title) === simplified(field));
      const first = twins.find(({ isMapped }) => isMapped) ?? (isLabel ? byItsName : undefined) ?? twins[0];
      if (!first || first === column) return true;
      const [name, other] = [quoted(column.title), quoted(first.title)];
      if (isLabel || (first.isMapped && !column.isMapped)) {
        notes.tell(`The column ${name} is passed over, because ${other} is the ${column.field}.`);
      } else {
        const ignored = first.title === column.title ? (column.index ?? 0) + 1 : name;
        faults.add(row, `the column ${name} means the same as ${other}. Pass --ignore-column ${ignored}`);
      }
      return false;
    });
  }

  private faultsOfUnknown(names: readonly string[]): string[] {
    const kept = `${this.layout.maps[0] ?? ''}.NAME`;
    const advice = (name: string): string =>
      `--map ${quoted(`${name}=FIELD`)} reads it as one of our columns, such as ${this.layout.numbers[0] ?? ''} or ${kept}`;
    if (names.length > UNKNOWN_ONE_BY_ONE) {
      const rest = '--ignore-unknown passes over the rest';
      return [
        `these columns are not known: ${names.join(', ')}. For each that matters, ${advice('COLUMN')}; ${rest}`,
      ];
    }
    return names.map((name) => {
      const problem = name.startsWith('"') ? 'is not known' : 'has no name';
      const ignored = `--ignore-column ${name} or --ignore-unknown passes over it`;
      return `the column ${name} ${problem}. ${advice(name.replace(/^"|"$/g, ''))}; ${ignored}`;
    });
  }

  private flagged(flag: string, name: string): Meaning<Field> {
    const meaning = this.meaningOf(name);
    if (meaning) return meaning;
    const known = [...Object.keys(this.layout.aliases), ...this.layout.maps.map((map) => `${map}.NAME`)];
    throw new Error(`${flag} names ${quoted(name)}, which is none of ${known.join(', ')}.`);
  }
}

function sameAs(one: Meaning<string>): (other: Meaning<string>) => boolean {
  return ({ field, key }) => field === one.field && key === one.key;
}
