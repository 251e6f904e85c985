import { detailsOf, isTransient, problemOf } from '@daybook/contract';
import { invalid, isRecord, messageOf, type Problem } from '@daybook/kernel';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Metrics } from '../monitoring/metrics';
import { redacted } from '../monitoring/redact';
import { RequestLog } from '../monitoring/request-log';

export const PROBLEM_TYPE = 'application/problem+json';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** The one way out for every refusal and failure, so that each is counted and logged. */
@Catch()
export class Problems implements ExceptionFilter {
  constructor(
    private readonly metrics: Metrics,
    private readonly log: RequestLog,
  ) {}

  send(reply: FastifyReply, problem: Problem): void {
    let details = detailsOf(problem);
    if (details.status >= 500) details = { ...details, detail: redacted(details.detail) };
    if (details.status === 401) reply.header('www-authenticate', 'Bearer');
    if (isTransient(problem)) reply.header('retry-after', '1');
    void reply.code(details.status).type(PROBLEM_TYPE).send(JSON.stringify(details));
    this.metrics.problemSent(problem.code);
    this.log.refused(reply, details);
  }

  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    this.send(reply, problemOfException(error, reply.request));
  }
}

export function malformedRequest(error: unknown): Problem {
  return invalid([{ field: 'request', message: `is malformed (${messageOf(error).slice(0, 200)})` }]).error;
}

/** What Nest or Fastify threw before a request reached Daybook's own code. */
function problemOfException(error: unknown, request: FastifyRequest): Problem {
  const status =
    error instanceof HttpException ? error.getStatus() : isRecord(error) ? error.statusCode : undefined;
  if (status === 404) return noSuchRoute(request);
  return typeof status === 'number' && status >= 400 && status < 500
    ? malformedRequest(error)
    : problemOf(error);
}

function noSuchRoute({ server, url, method: asked }: FastifyRequest): Problem {
  // Fastify's types leave out the null that it gives for no match.
  const serves = (method: string): boolean => (server.findRoute({ method, url }) as object | null) !== null;
  const others = url.startsWith('/v1/') ? METHODS.filter((method) => method !== asked && serves(method)) : [];
  const hint =
    others.length > 0 ? `This path takes ${others.join(', ')}, not ${asked}.` : 'They are listed at /docs.';
  return { code: 'NOT_FOUND', detail: `There is no such route. ${hint}` };
}
