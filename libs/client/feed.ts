import { createParser } from 'eventsource-parser';
import { ProblemError } from '../kernel/problem';
import { type ClientProblem, type Connection, Ending, pause } from './connection';
import { requestOf } from './request';
import type { InputOf, LoggedEvent } from './types';

export type FeedParams = Pick<InputOf<'ListEvents'>, 'after' | 'stream' | 'type'>;

export interface FeedOptions {
  /** Aborting it ends the iteration. */
  readonly signal?: AbortSignal;
  /** Is told of each break with its cause, and of each connection without one. */
  readonly onStatus?: (problem?: ClientProblem) => void;
}

/** Every event once and in order, for as long as the caller goes on. A refusal that will not pass is thrown. */
export async function* follow(
  connection: Connection,
  params: FeedParams,
  { signal, onStatus }: FeedOptions,
): AsyncGenerator<LoggedEvent, void> {
  let { after } = params;
  for (let failures = 1; !signal?.aborted; failures++) {
    const ending = new Ending(signal, connection.timeoutMs);
    let retryAfterMs = 0;
    try {
      const request = requestOf('GET /events/live', { ...params, after }).orThrow();
      const opened = await connection.attempt(request, {}, ending.signal, async ({ body }) => body);
      if (opened.ok) {
        failures = 1;
        onStatus?.();
        for await (const event of eventsIn(opened.value, ending)) {
          if (signal?.aborted) return;
          yield event;
          after = event.position;
        }
      } else if (opened.error.retryAfterMs === undefined) throw new ProblemError(opened.error.problem);
      else retryAfterMs = opened.error.retryAfterMs;
      if (signal?.aborted) return;
      onStatus?.(opened.ok ? { code: 'UNREACHABLE', detail: 'The feed broke off.' } : opened.error.problem);
    } finally {
      ending.end();
    }
    if (!signal?.aborted) await pause(failures, retryAfterMs, signal);
  }
}

/** Ends, without an error, wherever the stream does. The server's heartbeats keep a quiet one from being given up. */
async function* eventsIn(
  body: ReadableStream<Uint8Array> | null,
  ending: Ending,
): AsyncGenerator<LoggedEvent> {
  const reader = body?.getReader();
  const decoder = new TextDecoder();
  const arrived: LoggedEvent[] = [];
  const parser = createParser({ onEvent: ({ data }) => void arrived.push(JSON.parse(data) as LoggedEvent) });
  for (;;) {
    ending.renew();
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done) return;
    parser.feed(decoder.decode(chunk.value, { stream: true }));
    yield* arrived.splice(0);
  }
}
