import type { ClientProblem } from '@daybook/client';
import { parseTimeZone, ProblemError } from '@daybook/kernel';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { readSettings } from '../../server/settings';
import type { Api } from './api';
import type { ExportOptions } from './export/options';
import type { ExportKind } from './export/run';
import type { ImportKind, ImportOptions } from './import/plan';
import { DATE_ORDERS } from './read/dates';
import { DECIMAL_MARKS } from './read/numbers';
import type { Pair } from './read/reading';

const IMPORT_KINDS: readonly ImportKind[] = ['instances', 'accounts', 'transactions'];
const EXPORT_KINDS: readonly ExportKind[] = [
  ...IMPORT_KINDS,
  'journal',
  'income-statement',
  'balance-sheet',
  'movements',
  'invoices',
];

/** The flags that only some kinds take. */
const FLAGS_BY_IMPORT: Record<string, readonly ImportKind[]> = {
  account: ['transactions'],
  counterAccount: ['transactions'],
  accountsByName: ['transactions'],
  count: ['instances'],
  negativeAsZero: ['instances'],
};
const FLAGS_BY_EXPORT: Record<keyof ExportOptions, readonly ExportKind[]> = {
  currency: ['income-statement', 'balance-sheet'],
  from: ['income-statement', 'movements', 'invoices'],
  to: ['income-statement', 'balance-sheet', 'movements', 'invoices'],
  knownAt: ['income-statement', 'balance-sheet'],
  metadata: ['income-statement'],
  product: ['movements'],
  location: ['movements'],
  order: ['invoices'],
  soldOut: ['instances'],
};

interface Connection {
  readonly url?: string;
}

export function csvCommands(): Command[] {
  return [importCommand(), exportCommand()];
}

function importCommand(): Command {
  return clientCommand('import', IMPORT_KINDS)
    .description('check a CSV file or a workbook, then add it to a running server; safe to run again')
    .argument('<file>', 'a CSV or .xlsx file, or - for standard input')
    .option('--dry-run', 'show how the file is read, and write nothing')
    .option('--label <text>', 'tells rows without ids from equal rows of an earlier file')
    .optionsGroup('How the file is written:')
    .option('--sheet <name>', 'of a workbook, by name or number; the first by default')
    .option('--encoding <name>', 'of a file without a byte-order mark, such as windows-1250')
    .addOption(new Option('--decimal <mark>', 'settles numbers such as 1,234').choices(DECIMAL_MARKS))
    .addOption(new Option('--date-order <order>', 'settles dates such as 03/04/2026').choices(DATE_ORDERS))
    .option('--time-zone <zone>', 'of times without an offset', timeZoneOf, 'UTC')
    .optionsGroup('Columns and rows (a flag with a value may be repeated):')
    .option('--map <column=field>', 'read a column as one of ours', pairsSplitAt('lastIndexOf'))
    .option(
      '--default <field=value>',
      'fill a column that is absent, or its empty cells',
      pairsSplitAt('indexOf'),
    )
    .option('--ignore-column <column>', 'pass over a column, by name or number', collect)
    .option('--ignore-unknown', 'pass over every column that is not known')
    .option('--skip-without <column>', 'pass over the rows in which it is empty', collect)
    .option('--skip-totals', 'pass over totals rows')
    .optionsGroup('Money:')
    .option('--debits-positive', 'read a positive signed amount as a debit')
    .addOption(
      new Option('--credits-positive', 'read it as a credit, with no warning').conflicts('debitsPositive'),
    )
    .option('--account <id>', 'read the file as a statement of this account: positive is money in')
    .option('--counter-account <id>', "takes the other side of a statement's rows")
    .option('--accounts-by-name', "take an account's name for its id")
    .optionsGroup('Stock:')
    .option('--count', 'set the quantities on hand, instead of adding to them')
    .option('--negative-as-zero', 'read a negative quantity as none')
    .action(async (kind: ImportKind, file: string, options: ImportOptions & Connection) => {
      checkFlags(kind, options, FLAGS_BY_IMPORT);
      const { runImport } = await import('./import/run');
      await withApi(options, (api) => runImport(kind, file, api, options));
    });
}

function exportCommand(): Command {
  return clientCommand('export', EXPORT_KINDS)
    .description('write CSV, or an hledger journal, from a running server to standard output')
    .option('--currency <code>', 'of a statement, if the book has several')
    .option('--from <date>', 'only what applies from then on')
    .option('--to <date>', 'only what applies before then')
    .option('--known-at <time>', 'a statement as it stood then')
    .option(
      '--metadata <key=value>',
      'an income statement of those entries; may be repeated',
      pairsSplitAt('indexOf'),
    )
    .option('--product <id>', "only that product's movements")
    .option('--location <id>', 'only the movements there')
    .option('--order <id>', "only that order's invoices")
    .option('--sold-out', 'among the instances, a row for every product without stock')
    .action(async (kind: ExportKind, options: ExportOptions & Connection) => {
      checkFlags(kind, options, FLAGS_BY_EXPORT);
      const { runExport } = await import('./export/run');
      await withApi(options, (api) => runExport(kind, api, options));
    });
}

function clientCommand(name: string, kinds: readonly string[]): Command {
  return new Command(name)
    .addArgument(new Argument('<kind>', `what to ${name}`).choices(kinds))
    .addOption(new Option('--url <url>', 'the server, by default the local one').env('DAYBOOK_URL'))
    .addHelpText('after', '\nIf the server needs a key, set DAYBOOK_API_KEY.');
}

function checkFlags<Kind extends string>(
  kind: Kind,
  options: object,
  kindsByFlag: Record<string, readonly Kind[]>,
): void {
  for (const [name, kinds] of Object.entries(kindsByFlag)) {
    if (!(name in options) || kinds.includes(kind)) continue;
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new Error(`--${flag} is for ${kinds.join(', ')}, and not for ${kind}.`);
  }
}

async function withApi({ url }: Connection, work: (api: Api) => Promise<void>): Promise<void> {
  const { Api } = await import('./api');
  const api = await Api.connect(
    url || `http://127.0.0.1:${readSettings({}).port}`,
    process.env.DAYBOOK_API_KEY,
  );
  try {
    await work(api);
  } catch (error) {
    if (error instanceof ProblemError) api.giveUpIfTransient(error.problem as ClientProblem);
    throw error;
  }
}

function timeZoneOf(text: string): string {
  const zone = parseTimeZone(text);
  if (!zone.ok) throw new InvalidArgumentError(`It ${zone.error}.`);
  return zone.value;
}

/** A column's title or a value may hold `=` itself, and a field does not. */
function pairsSplitAt(find: 'indexOf' | 'lastIndexOf'): (text: string, earlier?: readonly Pair[]) => Pair[] {
  return (text, earlier = []) => {
    const at = text[find]('=');
    const [name, value] = [text.slice(0, at).trim(), text.slice(at + 1).trim()];
    if (at < 0 || name === '' || value === '')
      throw new InvalidArgumentError('It needs text on both sides of a =.');
    return [...earlier, [name, value]];
  };
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
