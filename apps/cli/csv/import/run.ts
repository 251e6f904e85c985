import { createReadStream } from 'node:fs';
import { messageOf } from '@daybook/kernel';
import { Interrupted, interruptible } from '../../interrupt';
import { type ReportProgress, withProgress } from '../../progress';
import type { Api } from '../api';
import { Faults } from '../read/faults';
import { Notes } from '../read/notes';
import { Pace } from '../read/pace';
import type { Source } from '../read/reading';
import { readTextFile } from '../read/text-file';
import type { Importer, ImportKind, ImportOptions, Job, Plan, Step } from './plan';
import { previewOf } from './preview';
import { rehearse } from './rehearse';
import { send } from './send';
import { suggestionFor } from './systems';

/** The whole file is checked, and so held, before anything is written. */
const MAX_FILE_MIB = 128;
const ZIP_MARK = 'PK\x03\x04';
/** For the answer to the batch that is under way. */
const GRACE_MS = 2000;
const NOT_BEGUN =
  'The import was interrupted while the file was checked. Nothing was imported, and it can be run again.';
const RUN_AGAIN = 'Running it again goes on from that point and doubles nothing.';

/** They bring the book's rules with them, which take a while to load, so the progress bar goes up first. */
const IMPORTERS: Record<ImportKind, () => Promise<Importer>> = {
  instances: async () => (await import('./instances')).instanceImporter,
  accounts: async () => (await import('./accounts')).accountImporter,
  transactions: async () => (await import('./transactions')).transactionImporter,
};

export async function runImport(
  kind: ImportKind,
  file: string,
  api: Api,
  options: ImportOptions,
): Promise<void> {
  const [faults, notes] = [new Faults(), new Notes()];
  const checkWith = (report: ReportProgress): Promise<Plan> =>
    interruptible(
      () => check(kind, file, { api, options, faults, notes, pace: new Pace(report) }),
      () => NOT_BEGUN,
    );
  const { steps, alreadyThere } = await withProgress('Reading', checkWith, { isPassing: true }).finally(
    () => {
      for (const line of notes.lines(options.dryRun === true)) console.error(line);
    },
  );
  const summarise = (verb: string, done: readonly Step[]): void =>
    console.log(`${verb} ${tally(kind.slice(0, -1), done)}; ${alreadyThere} already there.`);
  if (options.dryRun) {
    for (const line of previewOf(steps)) console.error(line);
    return summarise('Would import', steps);
  }

  let sent = 0;
  const describe = (): string =>
    `The import was interrupted after ${sent} of ${steps.length} steps, before row ${steps[sent]?.row ?? 0}. ${RUN_AGAIN}`;
  try {
    if (steps.length === 0) return;
    await withProgress('Importing', (report) => {
      report(0, steps.length);
      const onSent = (count: number): void => report((sent += count), steps.length);
      return interruptible((signal) => send(api, steps, onSent, signal), describe, GRACE_MS);
    });
  } catch (error) {
    if (error instanceof Interrupted) throw error;
    throw new Error(`${messageOf(error)}\nThe import stopped there. ${RUN_AGAIN}`, { cause: error });
  } finally {
    summarise('Imported', steps.slice(0, sent));
  }
}

/** Throws unless the whole file can be imported. */
async function check(kind: ImportKind, file: string, job: Job): Promise<Plan> {
  const { api, options, faults, pace } = job;
  pace.report(0, 1);
  const source = await sourceOf(await readBytes(file), job);
  const importer = await IMPORTERS[kind]();
  try {
    const plan = await importer.plan(source, job);
    await rehearse(plan.steps, job);
    faults.throwIfAny();
    return plan;
  } catch (error) {
    const suggestion = await suggestionFor(source, kind, options, () => usualCurrency(api));
    throw suggestion === undefined
      ? error
      : new Error(`${messageOf(error)}\n${suggestion}`, { cause: error });
  }
}

async function sourceOf(bytes: Buffer, job: Job): Promise<Source> {
  if (bytes.toString('latin1', 0, ZIP_MARK.length) !== ZIP_MARK) return readTextFile(bytes, job);
  const { readWorkbook } = await import('../read/workbook');
  return readWorkbook(bytes, job);
}

async function usualCurrency(api: Api): Promise<string> {
  const page = await api.client.listAccounts({ limit: 1 });
  return (page.ok ? page.value.items[0]?.currency : undefined) ?? 'EUR';
}

async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (file === '-'
    ? process.stdin
    : createReadStream(file)) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_FILE_MIB * 2 ** 20)
      throw new Error(`A file may be at most ${MAX_FILE_MIB} MiB. Split it.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function tally(mainNoun: string, steps: readonly Step[]): string {
  const counts = new Map([[mainNoun, 0]]);
  for (const noun of steps.flatMap(({ makes }) => makes)) counts.set(noun, (counts.get(noun) ?? 0) + 1);
  return [...counts].map(([noun, count]) => `${count} ${noun}${count === 1 ? '' : 's'}`).join(', ');
}
