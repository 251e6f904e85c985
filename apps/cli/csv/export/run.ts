import { pipeline } from 'node:stream/promises';
import type { Api } from '../api';
import { exportAccounts, exportTransactions } from './accounting';
import { exportInstances } from './instances';
import { exportInvoices } from './invoices';
import { exportJournal } from './journal';
import { exportMovements } from './movements';
import type { ExportOptions } from './options';
import { exportBalanceSheet, exportIncomeStatement } from './statements';

const CHUNK_LENGTH = 65_536;

const EXPORTERS = {
  instances: exportInstances,
  accounts: exportAccounts,
  transactions: exportTransactions,
  journal: exportJournal,
  'income-statement': exportIncomeStatement,
  'balance-sheet': exportBalanceSheet,
  movements: exportMovements,
  invoices: exportInvoices,
};

export type ExportKind = keyof typeof EXPORTERS;

/** Asks for more lines only as fast as standard output takes them. */
export async function runExport(kind: ExportKind, api: Api, options: ExportOptions): Promise<void> {
  try {
    await pipeline(chunksOf(EXPORTERS[kind](api, options)), process.stdout, { end: false });
    // A write that is still under way can fail too.
    await new Promise<void>((resolve, reject) => {
      process.stdout.on('error', reject).write('', (error) => (error ? reject(error) : resolve()));
    });
  } catch (error) {
    // A reader such as `head` has all that it wants.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

async function* chunksOf(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for await (const line of lines) {
    chunk += line;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
