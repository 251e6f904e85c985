import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { csvCommands } from '../../apps/cli/csv/commands';
import { type Client, money } from '../support/client';
import { ROOT } from '../support/process';
import { scratchFolder } from '../support/scratch';

export const example = (name: string) => join(ROOT, 'examples/csv', name);

export function fileWith(content: string | Buffer) {
  const file = join(scratchFolder(), 'input.csv');
  writeFileSync(file, content);
  return file;
}

type At = { url: string };

let previous: Promise<unknown> = Promise.resolve();

/** Runs a command in this process, which is much quicker than starting one. Progress is left out. */
function inProcess(name: string, args: string[]) {
  const run = async () => {
    const result = { code: 0, stdout: '', stderr: '' };
    const spies = [
      jest.spyOn(console, 'log').mockImplementation((line) => (result.stdout += `${line}\n`)),
      jest.spyOn(console, 'error').mockImplementation((line) => (result.stderr += `${line}\n`)),
      jest.spyOn(process.stderr, 'write').mockReturnValue(true),
      jest
        .spyOn(process, 'stdout', 'get')
        .mockReturnValue(
          new PassThrough().setEncoding('utf8').on('data', (text) => (result.stdout += text)) as never,
        ),
    ];
    try {
      const command = csvCommands().find((one) => one.name() === name)!;
      await command.exitOverride().parseAsync(args, { from: 'user' });
      return result;
    } catch (error) {
      return { ...result, code: 1, stderr: `${result.stderr}daybook: ${(error as Error).message}\n` };
    } finally {
      for (const spy of spies) spy.mockRestore();
    }
  };
  // They share the process's output, so they take turns.
  return (previous = previous.then(run));
}

export const importing = ({ url }: At, kind: string, content: string | Buffer, ...flags: string[]) =>
  inProcess('import', [kind, fileWith(content), '--url', url, ...flags]);

export const exporting = ({ url }: At, kind: string, ...flags: string[]) =>
  inProcess('export', [kind, '--url', url, ...flags]);

/** What a dry run that must succeed would store, without the word `row`, and what it warns of. */
export async function rehearsed(...args: Parameters<typeof importing>) {
  const { code, stderr } = await importing(...args, '--dry-run');
  if (code !== 0) throw new Error(stderr);
  return {
    rows: stderr.match(/(?<=^ {2}row ).*/gm) ?? [],
    warnings: stderr.match(/(?<=^Warning: ).*/gm) ?? [],
  };
}

/** The summary of an import that must succeed. */
export async function imported(...args: Parameters<typeof importing>) {
  const { code, stdout, stderr } = await importing(...args);
  if (code !== 0) throw new Error(stderr);
  return stdout.trim();
}

/** The listed faults of an import that must fail. */
export async function faultsOf(...args: Parameters<typeof importing>) {
  const { code, stderr } = await importing(...args);
  expect(code).toBe(1);
  return stderr.match(/(?<=^ {2}).*/gm);
}

export async function exported(...args: Parameters<typeof exporting>) {
  const { code, stdout, stderr } = await exporting(...args);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

export async function balancesOf(api: Client) {
  return Object.fromEntries((await api.all('/accounts')).map(({ id, balance }) => [id, balance.amount]));
}

export const open = (api: Client, id: string, more = {}) =>
  api.post('/accounts', { id, name: id, type: 'ASSET', currency: 'PLN', ...more });

export const entry = (accountId: string, amount: number, more = {}, currency = 'PLN') => ({
  accountId,
  type: amount < 0 ? 'DEBIT' : 'CREDIT',
  amount: money(Math.abs(amount), currency),
  ...more,
});

export const ODD_TEXTS = [
  ...['=1+1', '+48', '-5', '@home', "'", "''x", "'007", "'t Zandt", ' lead', 'trail ', ' ', 'two  spaces'],
  ...['007', '3.53E+14', '#N/A', '="x"', 'a,b;c|d', 'say "hi"', 'A/B 7', 'Żółw 🐢', '__proto__', '$x.y'],
  ...['a:b', 'a%3Ab', '(round)', '[square]', '; date:x', '* star', 'no\u00a0\u00a0break', 'DEBIT'],
];

export const ODD_VALUES = {
  ...Object.fromEntries(ODD_TEXTS.map((text) => [text, text])),
  ...{ Color: 'upper', color: 'lower', number: -16.5, digits: '16', yes: true, word: 'TRUE', empty: '' },
  ...{ tab: '\t=cmd', lines: 'one\r\ntwo\n', json: '{"a":1}', long: 123456789012345 },
};

/** Whether a spreadsheet would run the cell. */
export const isFormula = (cell: string) => /^\s*[=+\-@]|^[\t\r]/.test(cell) && !/^-\d+(\.\d+)?$/.test(cell);
