import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import type { Loose } from '../support/client';
import { afterFile, eventually, scratchFolder } from '../support/scratch';

export const newSecret = () => `whsec_${randomBytes(32).toString('base64')}`;

export function fileOf(content: unknown) {
  const file = join(scratchFolder(), 'webhooks.json');
  writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  return file;
}

/** An endpoint on loopback. A request that the scheme's own library does not verify fails the test. */
export async function startReceiver(name: string) {
  const secret = newSecret();
  const requests: { event: Loose; headers: Loose; url?: string; at: number }[] = [];
  const server = createServer(async (request, response) => {
    const { headers, url } = request;
    const event = new Webhook(secret).verify(Buffer.concat(await request.toArray()), headers as Loose);
    requests.push({ event, headers, url, at: Date.now() });
    receiver.answer(response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterFile(() => server.close().closeAllConnections());
  const receiver = {
    endpoint: { name, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`, secret },
    requests,
    answer: (response: ServerResponse): unknown => response.writeHead(204).end(),
    answerWith(status: number, headers = {}) {
      receiver.answer = (response) => response.writeHead(status, headers).end();
    },
    /** Those of all requests, once there are at least so many. */
    async positions(count: number) {
      await eventually(() => requests.length >= count, `${count} requests to ${name}`);
      return requests.map(({ event }) => event.position);
    },
  };
  return receiver;
}
