import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const ROOT = join(__dirname, '..');
export const DAYBOOK = join(ROOT, 'dist/apps/cli/main.js');

const START_PATIENCE_MS = 60_000;
/** Linux counts CPU time in hundredths of a second. */
const MICROSECONDS_PER_TICK = 10_000;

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

async function freePort(): Promise<number> {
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

export async function startDaybook(
  data = scratchFolder(),
  settings: Record<string, string> = {},
): Promise<Server> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const started = performance.now();
  const child = spawn(process.execPath, [DAYBOOK, 'serve', '--data', data, '--port', String(port)], {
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
      throw new Error('Daybook did not start.');
    await sleep(20);
  }
  const stop = async (): Promise<void> => {
    child.kill();
    await exited;
  };
  return { url, process: child, secondsToReady: (performance.now() - started) / 1000, stop };
}

export function cpuMicroseconds({ process: { pid = 0 } }: Server): {
  mainThread: number;
  allThreads: number;
} {
  const spent = (folder: string): number => {
    const [user, system] = readFileSync(`${folder}/stat`, 'utf8')
      .replace(/^.*\) /, '')
      .split(' ')
      .slice(11);
    return (Number(user) + Number(system)) * MICROSECONDS_PER_TICK;
  };
  return { mainThread: spent(`/proc/${pid}/task/${pid}`), allThreads: spent(`/proc/${pid}`) };
}

export function peakMegabytes({ process: { pid = 0 } }: Server): number {
  return (Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
}

/** Of a book whose server has stopped, and so has emptied its journals. */
export function bytesOnDisk(data: string): { log: number; views: number } {
  const sizeOf = (file: string): number => statSync(join(data, 'main', file)).size;
  return { log: sizeOf('log.sqlite'), views: sizeOf('views.sqlite') };
}
