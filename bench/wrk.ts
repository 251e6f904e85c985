import { randomInt } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { caughtUp } from './api';
import { cpuMicroseconds, run, scratchFolder, type Server } from './processes';

export interface Load {
  readonly connections: number;
  readonly requests: readonly (readonly [path: string, body: object])[];
  /** How many operations one request counts for. */
  readonly operations?: number;
  /** The `Prefer` header. */
  readonly prefer?: string;
}

export interface Rate {
  readonly perSecond: number;
  /** Milliseconds for one request. */
  readonly p50: number;
  readonly p99: number;
  /** Microseconds of the server's CPU time for one operation. */
  readonly mainThread: number;
  readonly allThreads: number;
}

/** The clock runs until the read models have caught up. One failed request fails the benchmark. */
export async function rateUnder(load: Load, server: Server, seconds: number): Promise<Rate> {
  const file = join(scratchFolder(), 'requests');
  writeFileSync(file, load.requests.map(([path, body]) => `${path}\t${JSON.stringify(body)}`).join('\n'));
  const flags = ['-t1', `-c${load.connections}`, `-d${seconds}s`, '--timeout', '30s'];
  const script = ['-s', join(__dirname, 'load.lua'), server.url, '--', file, String(randomInt(2 ** 47))];

  const [started, before] = [performance.now(), cpuMicroseconds(server)];
  const output = await run('wrk', [...flags, ...script, ...(load.prefer ? [load.prefer] : [])]);
  await caughtUp(server);
  const [elapsed, after] = [(performance.now() - started) / 1000, cpuMicroseconds(server)];

  const { requests, errors, p50, p99 } = JSON.parse(output.slice(output.lastIndexOf('{'))) as Record<
    'requests' | 'errors' | 'p50' | 'p99',
    number
  >;
  if (errors > 0) throw new Error(`${errors} of ${requests} requests failed.`);
  const operations = requests * (load.operations ?? 1);
  return {
    perSecond: operations / elapsed,
    p50,
    p99,
    mainThread: (after.mainThread - before.mainThread) / operations,
    allThreads: (after.allThreads - before.allThreads) / operations,
  };
}
