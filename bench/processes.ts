import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const ROOT = join(__dirname, '..');
export const DAYBOOK = join(ROOT, 'dist/apps/cli/main.js');

const START_PATIENCE_MS = 60_000;

/** The developer's own settings must not point the benchmark at a real book. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('DAYBOOK_')),
);

export async function run(program: string, args: readonly string[], cwd = tmpdir()): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd, env: ENVIRONMENT, maxBuffer: 2 ** 26 })).stdout;
}

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'daybook-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

export interface Server {
  readonly url: string;
  readonly process: ChildProcess;
  readonly secondsToReady: number;
  stop(): Promise<void>;
}

/** Starts a Node program that takes `--port` and answers `/health/ready`. */
export async function startServer(
  args: readonly string[],
  settings: Record<string, string> = {},
): Promise<Server> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const started = performance.now();
  const child = spawn(process.execPath, [...args, '--port', String(port)], {
    cwd: ROOT,
    env: { ...ENVIRONMENT, ...settings },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  process.on('exit', () => child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  while (
    !(await fetch(`${url}/health/ready`).then(
      ({ ok }) => ok,
      () => false,
    ))
  ) {
    if (child.exitCode !== null || performance.now() - started > START_PATIENCE_MS)
      throw new Error(`${args.join(' ')} did not start.`);
    await sleep(20);
  }
  const stop = async (): Promise<void> => {
    child.kill();
    await exited;
  };
  return { url, process: child, secondsToReady: (performance.now() - started) / 1000, stop };
}

export function startDaybook(data = scratchFolder()): Promise<Server> {
  return startServer([DAYBOOK, 'serve', '--data', data]);
}
