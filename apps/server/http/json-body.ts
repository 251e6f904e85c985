import type { IncomingMessage } from 'node:http';
import { parseJson } from '@daybook/contract';
import { invalid, ok, ProblemError, refuse, type Result } from '@daybook/kernel';
import type { FastifyInstance } from 'fastify';
import { MAX_BODY_BYTES } from './limits';

const METHODS_WITH_BODY = ['POST', 'PUT', 'PATCH', 'DELETE'];

const TOO_LARGE = refuse('TOO_LARGE', `A body may be at most ${MAX_BODY_BYTES / 2 ** 20} MiB.`);

/**
 * Reads bodies in a hook rather than through Fastify's parsers. Those bind an AsyncResource for each request,
 * which on Node 20 costs a fifth of a small request's time.
 */
export function acceptJsonOnly(fastify: FastifyInstance): void {
  for (const method of METHODS_WITH_BODY)
    fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  fastify.addHook('preValidation', (request, _reply, done) => {
    if (request.is404 || !METHODS_WITH_BODY.includes(request.method)) return done();
    readBody(request.raw, (bytes) => {
      const body = bytes.flatMap((read) => bodyOf(request.headers['content-type'] ?? '', read));
      if (!body.ok) return done(new ProblemError(body.error));
      request.body = body.value;
      done();
    });
  });
}

/** The rest of a body that is too large is discarded rather than cut off, so that its sender gets the answer. */
function readBody(message: IncomingMessage, then: (bytes: Result<Buffer>) => void): void {
  if (Number(message.headers['content-length']) > MAX_BODY_BYTES) return then(TOO_LARGE);
  const chunks: Buffer[] = [];
  let size = 0;
  const onEnd = (): void => then(ok(Buffer.concat(chunks, size)));
  const onData = (chunk: Buffer): void => {
    chunks.push(chunk);
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) return;
    message.off('data', onData).off('end', onEnd);
    then(TOO_LARGE);
  };
  message.on('data', onData).on('end', onEnd);
}

function bodyOf(contentType: string, bytes: Buffer): Result<unknown> {
  if (bytes.length === 0) return ok(undefined);
  if (/^application\/([\w.-]+\+)?json\b/i.test(contentType)) return parseJson(bytes);
  return invalid([{ field: 'Content-Type', message: 'must be application/json' }]);
}
