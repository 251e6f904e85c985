import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, scratchFolder } from '../processes';

const DEBIAN_HOME = '/usr/lib/postgresql';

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

function psql(url: string, ...flags: string[]): Promise<string> {
  return run(programPath('psql'), ['-qAt', '-v', 'ON_ERROR_STOP=1', ...flags, url]);
}

/** The hand-written ledger, in a database of its own. */
export class Ledger {
  private constructor(
    private readonly url: string,
    private readonly accounts: number,
  ) {}

  static async create(cluster: string, accounts: number): Promise<Ledger> {
    const database = randomUUID();
    await psql(cluster, '-c', `CREATE DATABASE "${database}"`);
    const url = new URL(database, cluster).href;
    await psql(url, '-f', join(__dirname, 'ledger.sql'));
    return new Ledger(url, accounts);
  }

  async perSecond(clients: number, seconds: number): Promise<number> {
    const output = await this.pgbench(`-c${clients}`, `-T${seconds}`);
    const rate = /tps = ([\d.]+)/.exec(output)?.[1];
    if (rate === undefined) throw new Error(`pgbench gave no rate:\n${output}`);
    return Number(rate);
  }

  /** Of its transfers and entries with their indexes, once it has taken this many more. */
  async bytesAfter(transfers: number): Promise<number> {
    await this.pgbench(`-t${transfers}`);
    return Number(
      await psql(
        this.url,
        '-c',
        "SELECT pg_total_relation_size('transfers') + pg_total_relation_size('entries')",
      ),
    );
  }

  private pgbench(...flags: string[]): Promise<string> {
    const script = ['-D', `accounts=${this.accounts}`, '-f', join(__dirname, 'transfer.pgbench')];
    return run(programPath('pgbench'), ['-n', '-M', 'prepared', ...flags, ...script, this.url]);
  }
}
