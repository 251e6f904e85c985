import { fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from '../processes';

/** The last release that runs on Node 20. */
export const MEDUSA_VERSION = '2.21.2';

export interface Medusa {
  perSecond(callers: number, seconds: number): Promise<number>;
  stop(): void;
}

/** Installs Medusa's modules aside on the first run, and calls them in process: they pay for no HTTP. */
export async function startMedusa(postgresUrl: string, work: 'locks' | 'prices'): Promise<Medusa> {
  const folder = join(ROOT, '.cache', `medusa-${MEDUSA_VERSION}`);
  if (!existsSync(join(folder, 'node_modules/.package-lock.json'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    const packages = ['framework', 'inventory', 'pricing'].map(
      (name) => `@medusajs/${name}@${MEDUSA_VERSION}`,
    );
    await run('npm', ['install', '--ignore-scripts', ...packages], folder);
  }
  copyFileSync(join(__dirname, 'medusa-load.cjs'), join(folder, 'load.cjs'));
  const child = fork('load.cjs', [postgresUrl, work], {
    cwd: folder,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  // It complains of optional modules that are not installed, so this is shown only if it fails.
  let complaints = '';
  child.stderr?.on('data', (text) => (complaints += String(text)));
  const ended = new AbortController();
  child.on('close', (code) => ended.abort(new Error(`Medusa ended with code ${code}.\n${complaints}`)));
  const answer = async (): Promise<number> =>
    Number((await once(child, 'message', { signal: ended.signal }))[0]);
  await answer();
  return {
    perSecond(callers, seconds) {
      child.send({ callers, seconds });
      return answer();
    },
    stop: () => child.disconnect(),
  };
}
