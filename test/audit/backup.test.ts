import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { balances, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { editFile } from '../support/log-files';
import { daybook, startServer } from '../support/process';
import { scratchFolder } from '../support/scratch';
import { headHashIn, sampleBook } from './sample-book';

const retried = [payment('a', 'b', 5), { 'idempotency-key': 'k' }] as const;
let [file, original, headHash] = ['', '', ''];

beforeAll(async () => {
  const { api, data } = await startServer({ data: await sampleBook() });
  await api.post('/transfers', ...retried);
  const folder = scratchFolder();
  [file, original] = [join(folder, 'book.backup'), data];
  const result = await daybook(['backup', file, '--data', data]);
  expect([result.code, readdirSync(folder)]).toEqual([0, ['book.backup']]);
  headHash = headHashIn(result);
  await api.post('/transfers', payment('a', 'b', 1000));
});

test('a backup of a running server restores to the same book, idempotency keys included', async () => {
  const data = scratchFolder();
  expect(headHashIn(await daybook(['restore', file, '--data', data, '--book', 'copy']))).toBe(headHash);
  const { api } = await openBook({ data, book: 'copy' });
  await api.post('/transfers', ...retried);
  expect(await balances(api, 'b')).toEqual(['565.00']);
});

test('neither command overwrites anything', async () => {
  const before = readFileSync(file);
  for (const command of ['restore', 'backup']) {
    expect(await daybook([command, file, '--data', original])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('will not be overwritten'),
    });
  }
  expect(readFileSync(file).equals(before)).toBe(true);
});

function edited(bytes: Buffer) {
  const copy = join(scratchFolder(), 'edited');
  writeFileSync(copy, bytes);
  editFile(copy, "UPDATE blocks SET content = edited(content, '20.00', '21.00')");
  return readFileSync(copy);
}

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['edited', edited],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
  ['no database', () => Buffer.from('id,name\n'.repeat(100))],
  ['another database', () => new Database().exec('CREATE TABLE other (x)').serialize()],
])('a backup that is %s is refused, and leaves no book', async (_what, damage) => {
  const data = scratchFolder();
  writeFileSync(join(data, 'damaged'), damage(readFileSync(file)));
  expect(await daybook(['restore', join(data, 'damaged'), '--data', data])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('was not restored'),
  });
  expect(existsSync(join(data, 'main/log.sqlite'))).toBe(false);
});
