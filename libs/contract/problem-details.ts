import { STATUS_CODES } from 'node:http';
import { type Problem, ProblemError } from '@daybook/kernel';
import { Logger } from '@nestjs/common';
import { COMMON_CODES } from './problem-codes';

/** A problem as RFC 9457 shows it. */
export interface ProblemDetails extends Problem {
  readonly title: string;
  readonly status: number;
}

const MODULE_REFUSAL_STATUS = 422;

const STATUS_BY_CODE = new Map<string, number>(Object.entries(COMMON_CODES));

export function detailsOf(problem: Problem): ProblemDetails {
  const status = STATUS_BY_CODE.get(problem.code) ?? MODULE_REFUSAL_STATUS;
  return { title: STATUS_CODES[status] ?? '', status, ...problem };
}

/** Whether the same request may well succeed a little later. */
export function isTransient({ code }: Problem): boolean {
  const status = STATUS_BY_CODE.get(code);
  return status === 429 || status === 503;
}

const logger = new Logger('Daybook');

/** An outage keeps its problem. Anything else is a bug: it is logged, and the caller learns no internals. */
export function problemOf(error: unknown): Problem {
  if (error instanceof ProblemError) return error.problem;
  logger.error(error);
  return {
    code: 'INTERNAL_ERROR',
    detail: "Daybook met an error of its own. The server's log has the details.",
  };
}
