import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, scratchFolder } from '../processes';

const DEBIAN_HOME = '/usr/lib/postgresql';
const CLIENT_COUNTS = [8, 32];

/** Debian keeps the server's programs off the PATH. */
function programPath(name: string): string {
  const version = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME).sort().at(-1) : undefined;
  return version === undefined ? name : join(DEBIAN_HOME, version, 'bin', name);
}

/** A throwaway cluster with default settings, and so with default durability, on loopback. */
export async function withPostgres<T>(work: (url: string) => Promise<T>): Promise<T> {
  const folder = scratchFolder();
  const control = (action: string): string =>
    execFileSync(join(ROOT, '.ci/postgres'), [action, folder], { encoding: 'utf8' }).trim();
  const stop = (): void => void control('stop');
  process.prependListener('exit', stop);
  try {
    return await work(control('start'));
  } finally {
    process.off('exit', stop);
    stop();
  }
}

/** Transfers a second, at the better of the client counts. */
export async function ledgerRate(url: string, accounts: number, seconds: number): Promise<number> {
  const rates: number[] = [];
  for (const clients of CLIENT_COUNTS) {
    await run(programPath('psql'), ['-q', '-v', 'ON_ERROR_STOP=1', '-f', join(__dirname, 'ledger.sql'), url]);
    const flags = [
      '-n',
      '-M',
      'prepared',
      '-c',
      String(clients),
      '-T',
      String(seconds),
      '-D',
      `accounts=${accounts}`,
    ];
    const output = await run(programPath('pgbench'), [
      ...flags,
      '-f',
      join(__dirname, 'transfer.pgbench'),
      url,
    ]);
    const rate = /tps = ([\d.]+)/.exec(output)?.[1];
    if (rate === undefined) throw new Error(`pgbench gave no rate:\n${output}`);
    rates.push(Number(rate));
  }
  return Math.max(...rates);
}
