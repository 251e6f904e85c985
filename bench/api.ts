import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Server } from './processes';

const BATCH_SIZE = 500;
const BATCHES_AT_ONCE = 3;
const MAX_CATCH_UP_QUERIES = 120;

const agent = new Agent({ keepAlive: true });

export interface Step {
  readonly command: string;
  readonly body: object;
}

export const pln = (amount: number | string): object => ({ amount: String(amount), currency: 'PLN' });

export const transfer = (from: string, to: string): Step => ({
  command: 'Transfer',
  body: { from, to, amount: pln('12.34') },
});

export const openAccount = (id: string): Step => ({
  command: 'OpenAccount',
  body: { id, name: id, type: 'ASSET', currency: 'PLN' },
});

/** A POST if there is a body. Uses `http` rather than `fetch`, whose own cost would hide the server's. */
export function call(server: Server, path: string, body?: object): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { agent, method: body ? 'POST' : 'GET', headers: { 'content-type': 'application/json' } };
    request(`${server.url}/v1${path}`, options, (response) => {
      text(response).then(
        (answer) => ((response.statusCode ?? 500) < 300 ? resolve(answer) : reject(new Error(answer))),
        reject,
      );
    })
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
}

export async function sendAll(
  server: Server,
  count: number,
  stepAt: (index: number) => Step,
  batchSize = BATCH_SIZE,
): Promise<void> {
  let sent = 0;
  const sender = async (): Promise<void> => {
    while (sent < count) {
      const commands = Array.from({ length: Math.min(batchSize, count - sent) }, () => stepAt(sent++));
      await call(server, '/commands', { commands });
    }
  };
  await Promise.all(Array.from({ length: BATCHES_AT_ONCE }, sender));
}

/** Resolves once every module's read models hold all that was acknowledged. */
export async function caughtUp(server: Server): Promise<void> {
  for (const path of ['/entries?limit=1', '/locks?limit=1', '/quotes?limit=1']) {
    for (let queries = 1; ; queries++) {
      try {
        await call(server, path);
        break;
      } catch (error) {
        if (queries === MAX_CATCH_UP_QUERIES || !String(error).includes('READ_MODEL_BEHIND')) throw error;
      }
    }
  }
}
