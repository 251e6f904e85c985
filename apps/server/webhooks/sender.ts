import { createHmac } from 'node:crypto';
import * as http from 'node:http';
import * as https from 'node:https';
import type { EventView } from '@daybook/contract';
import { reasonOf } from '../following/reason';
import type { Endpoint } from './webhooks-file';

const STATUS_WITHIN_MS = 15_000;
/** An answer's body means nothing. It is read this far only so that the connection can be used again. */
const BODY_WITHIN_MS = 1000;
const MAX_BODY_BYTES = 64 * 1024;
/** Shorter than most servers keep an idle connection, so that a request seldom meets one as it closes. */
const KEEP_IDLE_MS = 4000;

/** Posts events to one endpoint by the Standard Webhooks scheme. It follows no redirect. */
export class Sender {
  private readonly transport: typeof http | typeof https;
  private readonly agent: http.Agent;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly book: string,
    private readonly statusWithinMs = STATUS_WITHIN_MS,
  ) {
    this.transport = endpoint.url.protocol === 'https:' ? https : http;
    this.agent = new this.transport.Agent({ keepAlive: true, timeout: KEEP_IDLE_MS });
  }

  /** Why the endpoint did not take the event, in words that hold no secret; undefined if it did. */
  send(event: EventView): Promise<string | undefined> {
    return this.post(event).catch(reasonOf);
  }

  /** Ends a request that is under way, too. */
  close(): void {
    this.agent.destroy();
  }

  private async post(event: EventView): Promise<string | undefined> {
    const body = Buffer.from(JSON.stringify(event));
    const headers = this.headersOf(event, body);
    const request = this.transport.request(this.endpoint.url, { method: 'POST', headers, agent: this.agent });
    let failure: string | undefined;
    let status: number | undefined;
    let timer = setTimeout(() => {
      failure = `no answer within ${this.statusWithinMs / 1000} s`;
      request.destroy();
    }, this.statusWithinMs);
    // The message of a TLS or parser error quotes what the other side sent.
    request.on('error', (error: NodeJS.ErrnoException) => (failure ??= error.code));
    request.on('response', (response) => {
      status = response.statusCode;
      clearTimeout(timer);
      timer = setTimeout(() => request.destroy(), BODY_WITHIN_MS);
      let bytes = 0;
      response.on('error', () => undefined);
      response.on('data', (chunk: Buffer) => {
        if ((bytes += chunk.length) > MAX_BODY_BYTES) request.destroy();
      });
    });
    await new Promise((resolve) => request.on('close', resolve).end(body));
    clearTimeout(timer);
    if (status === undefined) return failure ?? 'the connection closed';
    return status >= 200 && status < 300 ? undefined : `it answered ${status}`;
  }

  private headersOf({ position, recordedAt }: EventView, body: Buffer): http.OutgoingHttpHeaders {
    // The time tells apart two events that had the same position, before and after a backup was restored.
    const id = `${this.book}_${position}_${Date.parse(recordedAt)}`;
    const timestamp = Math.floor(Date.now() / 1000);
    const signature = createHmac('sha256', this.endpoint.secret).update(`${id}.${timestamp}.`).update(body);
    return {
      'content-type': 'application/json',
      'content-length': body.length,
      'user-agent': 'Daybook',
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': `v1,${signature.digest('base64')}`,
    };
  }
}
