import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type LogLocation, openEventStore } from '@daybook/event-store';
import { Database, WRITE } from '@daybook/postgres';
import { defineCollection, openReadStore } from '@daybook/read-store';
import { startProxy } from '../../bench/tcp-proxy';
import { chainOf, stored } from '../contracts/commits';
import {
  describeWithPostgres,
  newPostgresBook,
  sql,
  startCluster,
  startReplicatedCluster,
} from '../support/postgres';
import { daybook } from '../support/process';
import { afterFile, eventually } from '../support/scratch';

const failsWith = (code: string) => ({ problem: { code } });

async function connect(location: LogLocation) {
  const log = await openEventStore(location);
  afterFile(() => log.close());
  return log;
}

describeWithPostgres('one PostgreSQL', () => {
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  beforeAll(async () => void (cluster = await startCluster()));

  test('a crash loses no append where commits are asynchronous by default', async () => {
    await cluster.set('synchronous_commit', 'off');
    const log = await connect(newPostgresBook(cluster.url));
    const commits = chainOf([{}], [{}], [{}]);
    // With the writer of asynchronous commits out of action, only a commit's own flush can save it.
    const idleWriter = `SELECT pid FROM pg_stat_activity WHERE wait_event = 'WalWriterMain'`;
    await cluster.set('wal_writer_delay', '10s');
    const { pid } = await eventually(async () => (await sql(cluster.url, idleWriter))[0]);
    process.kill(pid, 'SIGSTOP');
    for (const commit of commits) await log.append(commit.first - 1, [commit]);
    process.kill(pid, 'SIGKILL');
    await cluster.crash();
    await expect(log.head()).rejects.toMatchObject(failsWith('STORE_UNAVAILABLE'));
    await expect(log.append(3, commits)).rejects.toMatchObject(failsWith('STORE_UNAVAILABLE'));
    await cluster.start();
    expect(await log.readCommits(0, 10)).toEqual(commits.map(stored));
  });

  test.each([
    ['local', 'on'],
    ['remote_write', 'on'],
    ['remote_apply', 'remote_apply'],
  ])('synchronous_commit = %s commits as %s', async (byDefault, used) => {
    const db = new Database(`${cluster.url}?options=-c%20synchronous_commit=${byDefault}`, 'main');
    const shown = await db.run(WRITE, 'SHOW synchronous_commit').finally(() => db.close());
    expect(shown).toEqual([{ synchronous_commit: used }]);
  });

  test('a writer that stalls with the lock holds up others only for a while', async () => {
    const location = newPostgresBook(cluster.url);
    const log = await connect(location);
    const db = new Database(cluster.url, location.book);
    afterFile(() => db.close());
    const stalled = await db.begin(WRITE);
    await stalled.query(`UPDATE ${db.schema}.book SET position = 9`);
    expect(await log.append(0, chainOf([{}]))).toBe('appended');
    await expect(stalled.commit()).rejects.toThrow();
  });

  test('a reset waits for a read under way, which keeps its documents', async () => {
    const views = await openReadStore(newPostgresBook(cluster.url));
    afterFile(() => views.close());
    const notes = defineCollection('notes');
    const model = { name: 'notes', version: 1, collections: [notes] };
    await views.prepare(model);
    await views.write({
      advances: [{ model, from: 0, to: { position: 1, hash: 'h' } }],
      changes: new Map([[notes, new Map([['n', { id: 'n' }]])]]),
    });
    let reset: Promise<void> | undefined;
    const seen = await views.read(async (reader) => {
      const { position } = await reader.checkpoint(model);
      reset = views.reset(model);
      await eventually(async () => (await sql(cluster.url, 'SELECT FROM pg_locks WHERE NOT granted')).length);
      return [position, await reader.count(notes)];
    });
    await reset;
    expect([seen, await views.read((reader) => reader.count(notes))]).toEqual([[1, 1], 0]);
  });

  test('a role that owns only its schema serves a book over TLS, and its password is never shown', async () => {
    const [certificate, key] = ['server.crt', 'server.key'].map((name) => join(cluster.data, name));
    const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=localhost'.split(
      ' ',
    );
    const names = ['-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
    execFileSync('openssl', [...request, ...names, '-out', certificate, '-keyout', key], { stdio: 'ignore' });
    const { uid, gid } = statSync(cluster.data);
    chownSync(key, uid, gid);
    chmodSync(key, 0o600);
    const rules = 'host all postgres 127.0.0.1/32 trust\nhostssl all shop 127.0.0.1/32 scram-sha-256\n';
    writeFileSync(join(cluster.data, 'pg_hba.conf'), rules);
    await cluster.set('ssl', 'on');
    await sql(
      cluster.url,
      `CREATE ROLE shop LOGIN PASSWORD 's3cret/@'; CREATE SCHEMA daybook_main AUTHORIZATION shop`,
    );
    const as = (query: string, book = 'main', password = 's3cret%2F%40') =>
      newPostgresBook(`${cluster.url.replace('//postgres', `//shop:${password}`)}?${query}`, book);

    const verified = as(`sslmode=verify-full&sslrootcert=${certificate}`);
    expect(await daybook(['verify'], verified.env)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('PostgreSQL has no events of a book "main"'),
    });
    await connect(verified);
    expect(await daybook(['replay'], verified.env)).toMatchObject({ code: 0 });
    expect(await (await connect(as('sslmode=require'))).append(0, chainOf([{}]))).toBe('appended');
    await expect(connect(as('sslmode=verify-full'))).rejects.toThrow('self-signed certificate');
    await expect(connect(as('sslmode=disable'))).rejects.toThrow('no encryption');
    await expect(connect(as('sslmode=require', 'other'))).rejects.toThrow('permission denied');

    for (const password of ['s3cret-wrong', 's3cret/unescaped']) {
      const refused = await daybook(['serve', '--port', '0'], as('sslmode=require', 'main', password).env);
      expect(refused).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('no connection to PostgreSQL'),
      });
      expect(JSON.stringify(refused)).not.toContain('s3cret');
    }
  });
});

describeWithPostgres('PostgreSQL with a synchronous standby', () => {
  let pair: Awaited<ReturnType<typeof startReplicatedCluster>>;
  beforeAll(async () => void (pair = await startReplicatedCluster()));

  const WAITING = `FROM pg_stat_activity WHERE wait_event = 'SyncRep'`;
  const someoneWaits = () =>
    eventually(async () => (await sql(pair.primary.url, `SELECT ${WAITING}`)).length);
  async function endWait(how = 'pg_cancel_backend') {
    await someoneWaits();
    await sql(pair.primary.url, `SELECT ${how}(pid) ${WAITING}`);
  }

  test('a URL that leads to the standby is refused', async () => {
    const location = newPostgresBook(pair.primary.url);
    await connect(location);
    const onStandby = { ...location, postgresUrl: pair.standby.url };
    await expect(openEventStore(onStandby)).rejects.toThrow('not to a standby');
    await expect(openReadStore(onStandby)).rejects.toThrow('not to a standby');
  });

  test.each(['pg_cancel_backend', 'pg_terminate_backend'])(
    'after %s, no answer rests on a commit until the standby has it',
    async (how) => {
      const location = newPostgresBook(pair.primary.url);
      const [writer, reader] = [await connect(location), await connect(location)];
      const commits = chainOf([{}]);
      await pair.standby.crash();
      await Promise.all([
        expect(writer.append(0, commits)).rejects.toMatchObject(failsWith('OUTCOME_UNKNOWN')),
        endWait(how),
      ]);
      expect(await sql(pair.primary.url, `SELECT FROM "daybook_${location.book}".commits`)).toHaveLength(1);

      for (const read of [
        () => writer.head(),
        () => reader.append(1, []),
        () => reader.readCommits(0, 1),
        () => reader.readEvents({ after: 0, limit: 1 }),
        () => reader.streamHeads(['note-1'], 1),
      ])
        await Promise.all([expect(read()).rejects.toThrow('the standby has not confirmed'), endWait()]);

      await pair.standby.start();
      await pair.inStep();
      expect(await reader.readCommits(0, 1)).toEqual(commits.map(stored));
    },
  );

  test('an append that the standby never gets is given up, and can be made again after the failover', async () => {
    const proxy = await startProxy(pair.primary.url);
    afterFile(() => proxy.close());
    const log = await connect(newPostgresBook(proxy.url));
    const [first, second] = chainOf([{}], [{}]);
    await log.append(0, [first]);
    await pair.standby.crash();
    await expect(log.append(1, [second])).rejects.toThrow('PostgreSQL gave no answer');
    expect(await log.head()).toBe(1);
    await pair.primary.crash();
    await pair.standby.start();
    await pair.standby.promote();
    proxy.cut(pair.standby.url);
    expect([await log.head(), await log.append(1, [second])]).toEqual([1, 'appended']);
  });
});
