import { Readable } from 'node:stream';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { isList, jsonBytes } from '@daybook/kernel';
import type { FastifyInstance, FastifyReply, onSendHookHandler, preSerializationHookHandler } from 'fastify';
import { OPERATIONS } from './operations';

const LARGE_BYTES = 1024 * 1024;
const PART_BYTES = 128 * 1024;

/** A large answer to a query is written a part at a time, as its client takes it, and is never whole in memory. */
export function streamLargeAnswers(fastify: FastifyInstance): void {
  const queries = new Set(
    OPERATIONS.flatMap(({ query, method, path }) => (query ? `${method} /v1${path}` : [])),
  );
  const large = new WeakMap<FastifyReply, unknown>();
  // Only the second hook may answer with a stream, so the first keeps the value from being serialized.
  const setAside: preSerializationHookHandler = (_request, reply, value, done) => {
    if (jsonBytes(value, LARGE_BYTES) <= LARGE_BYTES) return done(null, value);
    large.set(reply, value);
    done(null, {});
  };
  const stream: onSendHookHandler = (_request, reply, text, done) =>
    done(null, large.has(reply) ? Readable.from(partsOf(large.get(reply)), { objectMode: false }) : text);
  fastify.addHook('onRoute', (route) => {
    if (!queries.has(`${String(route.method)} ${route.url.replace(/:(\w+)/g, '{$1}')}`)) return;
    route.preSerialization = setAside;
    route.onSend = stream;
  });
}

async function* partsOf(value: unknown): AsyncGenerator<string> {
  let part = '';
  for (const piece of piecesOf(value)) {
    part += piece;
    if (part.length < PART_BYTES) continue;
    yield part;
    part = '';
    await yieldToEventLoop();
  }
  yield part;
}

function* piecesOf(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null || jsonBytes(value, PART_BYTES) <= PART_BYTES) {
    yield JSON.stringify(value ?? null);
    return;
  }
  const [open, close] = isList(value) ? ['[', ']'] : ['{', '}'];
  let before = open;
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined && !isList(value)) continue;
    yield isList(value) ? before : `${before}${JSON.stringify(key)}:`;
    yield* piecesOf(member);
    before = ',';
  }
  yield close;
}
