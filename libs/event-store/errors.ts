import { messageOf, ProblemError } from '@daybook/kernel';
import { STORAGE_FORMAT } from './commit';

/** Nothing was written. */
export function storeUnavailable(cause: unknown): ProblemError {
  const detail = `The event store is unavailable: ${messageOf(cause)}`;
  return new ProblemError({ code: 'STORE_UNAVAILABLE', detail }, { cause });
}

export function outcomeUnknown(cause: unknown): ProblemError {
  const detail = `The event store did not say whether the write landed (${messageOf(cause)}). Retry with the same idempotency key.`;
  return new ProblemError({ code: 'OUTCOME_UNKNOWN', detail }, { cause });
}

export function logShrank(head: number, reached: number): ProblemError {
  return storeUnavailable(`the log ends at ${head}, but once reached ${reached}. It was cut or replaced`);
}

export function newerFormat(where: string, format: number): ProblemError {
  return new ProblemError({
    code: 'UNSUPPORTED_FORMAT',
    detail: `${where} has storage format ${format}, and this Daybook reads formats up to ${STORAGE_FORMAT}. Upgrade Daybook to open it.`,
  });
}

/** The log is not what was written, from this position on. */
export class DamagedLog extends Error {
  constructor(
    readonly position: number,
    readonly reason: string,
  ) {
    super(`The log is damaged at position ${position}: ${reason}.`);
  }
}
