import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, scratchFolder, type Server } from './processes';

const WARM_UP_SECONDS = 6;

export interface Load {
  readonly connections: number;
  readonly requests: readonly (readonly [path: string, body: object])[];
  /** How many operations one request counts for. */
  readonly operations?: number;
  /** Sends each request with an idempotency key of its own. */
  readonly keyed?: boolean;
}

export interface Rate {
  readonly perSecond: number;
  /** Milliseconds for one request. */
  readonly p50: number;
  readonly p99: number;
}

/** The clock runs until `settled` resolves. One failed request fails the benchmark. */
export async function measure(
  server: Server,
  load: Load,
  seconds: number,
  settled?: () => Promise<void>,
): Promise<Rate> {
  const file = join(scratchFolder(), 'requests');
  writeFileSync(file, load.requests.map(([path, body]) => `${path}\t${JSON.stringify(body)}`).join('\n'));
  const round = async (name: string, duration: number): Promise<Rate> => {
    const started = performance.now();
    const flags = [
      '-t1',
      `-c${load.connections}`,
      `-d${duration}s`,
      '--timeout',
      '30s',
      '-s',
      join(__dirname, 'load.lua'),
    ];
    const output = await run('wrk', [...flags, server.url, '--', file, name, load.keyed ? 'keyed' : 'plain']);
    await settled?.();
    const elapsed = (performance.now() - started) / 1000;
    const { requests, errors, p50, p99 } = JSON.parse(output.slice(output.lastIndexOf('{'))) as Record<
      'requests' | 'errors' | 'p50' | 'p99',
      number
    >;
    if (errors > 0) throw new Error(`${errors} of ${requests} requests failed.`);
    return { perSecond: (requests * (load.operations ?? 1)) / elapsed, p50, p99 };
  };
  await round('warm', WARM_UP_SECONDS);
  return round('timed', seconds);
}
