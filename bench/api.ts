import { randomUUID } from 'node:crypto';
import { Agent, type OutgoingHttpHeaders, request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Server } from './processes';

const BATCH_SIZE = 250;
const BATCHES_AT_ONCE = 3;
const MAX_CATCH_UP_QUERIES = 120;

const agent = new Agent({ keepAlive: true });

export interface Step {
  readonly command: string;
  readonly body: object;
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

export const pln = (amount: number | string): object => ({ amount: String(amount), currency: 'PLN' });

export const transfer = (from: string, to: string): Step => ({
  command: 'Transfer',
  body: { from, to, amount: pln('12.34') },
});

export const openAccount = (id: string, type = 'ASSET'): Step => ({
  command: 'OpenAccount',
  body: { id, name: id, type, currency: 'PLN' },
});

/** A keyed POST if there is a body. Uses `http` rather than `fetch`, whose own cost would hide the server's. */
export function call(
  server: Server,
  path: string,
  body?: object,
  headers: OutgoingHttpHeaders = { 'idempotency-key': randomUUID() },
): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = body
      ? { agent, method: 'POST', headers: { 'content-type': 'application/json', ...headers } }
      : { agent };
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

/** In batches, and each command with a key of its own in place of its batch's. */
export async function sendAll(server: Server, count: number, stepAt: (index: number) => Step): Promise<void> {
  let sent = 0;
  const sender = async (): Promise<void> => {
    while (sent < count) {
      const commands = times(Math.min(BATCH_SIZE, count - sent), () => ({
        ...stepAt(sent++),
        idempotencyKey: randomUUID(),
      }));
      await call(server, '/commands', { commands }, { prefer: 'return=minimal' });
    }
  };
  await Promise.all(times(BATCHES_AT_ONCE, sender));
}

/** Resolves once every module's read models hold all that was acknowledged. */
export async function caughtUp(server: Server): Promise<void> {
  for (const path of ['/entries?limit=1', '/locks?limit=1', '/quotes?limit=1', '/orders?limit=1']) {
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
