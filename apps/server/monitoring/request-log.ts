import type { ProblemDetails } from '@daybook/contract';
import { Logger } from '@nestjs/common';
import type { FastifyInstance, FastifyReply } from 'fastify';

/** An outage fails every request, and must not fill the disk with the same news. */
const LINES_PER_SECOND = 20;

type Level = 'log' | 'warn' | 'error';

/** Names the route and never the URL, a header or the body, any of which may hold a secret. */
export class RequestLog {
  private readonly logger = new Logger('Http');
  /** For each level, so that a flood of refusals cannot hide an error. */
  private readonly budgets: Record<Level, Budget> = {
    log: new Budget(),
    warn: new Budget(),
    error: new Budget(),
  };

  refused(reply: FastifyReply, { status, code, detail }: ProblemDetails): void {
    const level = levelOf(status);
    const skipped = this.budgets[level].spend();
    if (skipped === undefined) return;
    // The detail of a refusal quotes the caller's data; that of an outage names its cause.
    const msg = status >= 500 ? detail : 'Refused';
    this.logger[level]({ ...fieldsOf(reply), status, code, skipped: skipped || undefined, msg });
  }

  logEveryAnswer(fastify: FastifyInstance): void {
    fastify.addHook('onResponse', (_request, reply, done) => {
      const milliseconds = Math.round(reply.elapsedTime);
      this.logger.debug({ ...fieldsOf(reply), status: reply.statusCode, milliseconds, msg: 'Answered' });
      done();
    });
  }
}

class Budget {
  private renewsAt = 0;
  private left = 0;
  private skipped = 0;

  /** How many lines were skipped before this one; undefined if it is to be skipped too. */
  spend(): number | undefined {
    const now = performance.now();
    if (now >= this.renewsAt) [this.renewsAt, this.left] = [now + 1000, LINES_PER_SECOND];
    const { skipped } = this;
    const allowed = this.left-- > 0;
    this.skipped = allowed ? 0 : skipped + 1;
    return allowed ? skipped : undefined;
  }
}

function levelOf(status: number): Level {
  if (status === 500) return 'error';
  return [401, 403, 429, 503].includes(status) ? 'warn' : 'log';
}

function fieldsOf({ request }: FastifyReply): object {
  const { id, method, routeOptions, caller } = request;
  return { correlationId: id, method, route: routeOptions.url, actor: caller?.actor };
}
