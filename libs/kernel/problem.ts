/** What a refusal rests on, so that no program has to read its `detail`. */
export interface ProblemFacts {
  /** With `INSUFFICIENT_QUANTITY` from a lock, as are `requested` and `available`. */
  readonly productId?: string;
  readonly requested?: { readonly amount: string; readonly unit: string };
  readonly available?: { readonly amount: string; readonly unit: string };
  /** With `BALANCE_LIMIT_EXCEEDED`, as is `shortfall`, which is unsigned. */
  readonly accountId?: string;
  readonly shortfall?: { readonly amount: string; readonly currency: string };
  /** The id of the order's line that is at fault. */
  readonly line?: string;
}

/** Why a request was refused. `code` is stable; `detail` names the values at fault. */
export interface Problem extends ProblemFacts {
  readonly code: string;
  readonly detail: string;
  /** With `VALIDATION_FAILED`: each field at fault. */
  readonly errors?: readonly FieldError[];
  /** In an atomic batch: the command that was refused. */
  readonly index?: number;
}

export interface FieldError {
  readonly field: string;
  readonly message: string;
}

/** A problem that has to travel as an exception, such as a store that is down. */
export class ProblemError extends Error {
  constructor(
    readonly problem: Problem,
    options?: ErrorOptions,
  ) {
    super(problem.detail, options);
    this.name = 'ProblemError';
  }

  get code(): string {
    return this.problem.code;
  }
}

/** Shows a user's text inside a message so that its ends and odd characters are plain to see. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 160 ? `${text.slice(0, 160)}…` : text);
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}
