import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from 'pg';
import { freePort, ROOT } from './process';
import { afterFile, eventually, scratchFolder } from './scratch';

export const POSTGRES_URL = process.env.TEST_POSTGRES_URL ?? '';

/** Tests that need a real PostgreSQL. Without one they are skipped, except in CI, where they fail. */
export function describeWithPostgres(title: string, tests: () => void) {
  const reason = 'TEST_POSTGRES_URL is not set (`.ci/postgres start` prints one)';
  if (POSTGRES_URL) return describe(title, tests);
  if (process.env.CI !== 'true') {
    process.stderr.write(`Skipping "${title}": ${reason}\n`);
    return describe.skip(`${title}, skipped because ${reason}`, tests);
  }
  test(title, () => {
    throw new Error(reason);
  });
}

/** The rows of a statement, run in a session of its own. */
export async function sql(url: string, text: string) {
  const client = new Client(url).on('error', () => undefined);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** An empty book, as the options of the module and as the settings of a server. Its name is no SQL identifier. */
export function newPostgresBook(postgresUrl = POSTGRES_URL, book = `7-${randomUUID()}`) {
  if (postgresUrl === POSTGRES_URL)
    afterFile(() => sql(postgresUrl, `DROP SCHEMA IF EXISTS "daybook_${book}" CASCADE`));
  return {
    data: 'unused',
    book,
    postgresUrl,
    env: { DAYBOOK_BOOK: book, DAYBOOK_POSTGRES_URL: postgresUrl },
  };
}

/** A cluster that the test may break; a standby if it is given a primary. */
export async function startCluster(primaryUrl?: string) {
  const folder = scratchFolder();
  const control = async (action: string, ...rest: string[]) =>
    (await promisify(execFile)(join(ROOT, '.ci/postgres'), [action, folder, ...rest])).stdout.trim();
  afterFile(() => control('stop'));
  const url = await (primaryUrl ? control('follow', primaryUrl) : control('start'));
  return {
    url,
    data: join(folder, 'data'),
    crash: () => control('crash'),
    start: () => control('start'),
    promote: () => control('promote'),
    async set(name: string, value: string) {
      await sql(url, `ALTER SYSTEM SET ${name} = '${value}'`);
      await sql(url, 'SELECT pg_reload_conf()');
      await eventually(async () => (await sql(url, `SHOW ${name}`))[0][name] === value, `${name} to change`);
    },
  };
}

/** A primary whose commits wait for a standby. */
export async function startReplicatedCluster() {
  const primary = await startCluster();
  const standby = await startCluster(primary.url);
  await primary.set('synchronous_standby_names', '*');
  const inStep = () =>
    eventually(
      async () =>
        (await sql(primary.url, `SELECT FROM pg_stat_replication WHERE sync_state = 'sync'`)).length,
      'the standby',
    );
  await inStep();
  return { primary, standby, inStep };
}

/** The URL of a PgBouncer in transaction mode, which hands each transaction to another of a few sessions. */
export async function startPgBouncer(url: string) {
  const { hostname, port, username, password, pathname } = new URL(url);
  const [folder, listenPort] = [scratchFolder(), await freePort()];
  const login = `user=${username}${password && ` password=${password}`}`;
  const settings = [
    '[databases]',
    `pooled = host=${hostname} port=${port || 5432} dbname=${pathname.slice(1)} ${login}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${listenPort}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    'default_pool_size = 3',
    'server_round_robin = 1',
  ];
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'pgbouncer.ini'), settings.join('\n'));
  const asUser = process.getuid?.() === 0 ? ['--user', 'postgres'] : [];
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn('pgbouncer', [...asUser, join(folder, 'pgbouncer.ini')], { env, stdio: 'ignore' });
  await once(child, 'spawn');
  afterFile(() => child.kill('SIGKILL'));
  const pooled = `postgres://${username}@127.0.0.1:${listenPort}/pooled`;
  await eventually(() => sql(pooled, 'SELECT').catch(() => undefined), 'PgBouncer');
  return pooled;
}
