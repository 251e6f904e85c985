// Requests that Node's HTTP parser gives up on. They never reach Fastify, so the answer is written by hand.
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { detailsOf, type ProblemDetails } from '@daybook/contract';
import { type HttpLimits, MAX_HEAD_BYTES } from './limits';
import { malformedRequest, PROBLEM_TYPE } from './problems';

/** Hanging up on a client that is still sending would make it lose the answer. */
const LINGER_MS = 1000;

/** Node keeps the answer that is under way there. */
type Connection = Socket & { readonly _httpMessage?: ServerResponse | null };

export function answerBrokenRequest(
  error: NodeJS.ErrnoException,
  socket: Connection,
  limits: HttpLimits,
): void {
  if (socket.writableEnded) return;
  const current = socket._httpMessage;
  // An earlier request on this connection may have been carried out, and must not seem to be the refused one.
  if (!socket.writable || current?.headersSent || current?.req.complete) return void socket.destroy();
  const details = detailsOfBreak(error, limits);
  const body = JSON.stringify(details);
  const head = [
    `HTTP/1.1 ${details.status} ${details.title}`,
    `content-type: ${PROBLEM_TYPE}; charset=utf-8`,
    `content-length: ${Buffer.byteLength(body)}`,
    'connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`);
  // The rest of a slow request must not arrive after all, and be carried out although it was refused.
  if (details.status === 408) socket.destroy();
  else setTimeout(() => socket.destroy(), LINGER_MS).unref();
}

function detailsOfBreak(error: NodeJS.ErrnoException, { requestSeconds }: HttpLimits): ProblemDetails {
  switch (error.code) {
    case 'HPE_HEADER_OVERFLOW':
      return detailsOf({
        code: 'TOO_LARGE',
        detail: `The URL and headers may be at most ${MAX_HEAD_BYTES / 1024} KiB together.`,
      });
    case 'ERR_HTTP_REQUEST_TIMEOUT':
      return {
        title: 'Request Timeout',
        status: 408,
        code: 'REQUEST_TIMEOUT',
        detail: `A request must arrive whole within ${requestSeconds} s.`,
      };
    default:
      return detailsOf(malformedRequest(error));
  }
}
