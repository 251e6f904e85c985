import { type FieldError, type Problem, ProblemError, type ProblemFacts, quoted } from './problem';

/** The outcome of something that may be refused. Refusals are values; exceptions are for bugs and outages. */
export type Result<T, E = Problem> = Success<T> | Failure<E>;

/** Both sides declare the same generic methods, so that they can be called on the union. */
abstract class Outcome {
  map<T, U, E = never>(this: Result<T, E>, transform: (value: T) => U): Result<U, E> {
    return this.ok ? new Success(transform(this.value)) : this;
  }

  flatMap<T, U, E = never, F = never>(
    this: Result<T, E>,
    next: (value: T) => Result<U, F>,
  ): Result<U, E | F> {
    return this.ok ? next(this.value) : this;
  }

  /** The value, or else a thrown `ProblemError`. */
  orThrow<T>(this: Result<T, Problem | string>): T {
    if (this.ok) return this.value;
    throw new ProblemError(
      typeof this.error === 'string' ? { code: 'VALIDATION_FAILED', detail: this.error } : this.error,
    );
  }
}

export class Success<T> extends Outcome {
  readonly ok = true;

  constructor(readonly value: T) {
    super();
  }
}

export class Failure<E = Problem> extends Outcome {
  readonly ok = false;

  constructor(readonly error: E) {
    super();
  }
}

export function ok(): Success<undefined>;
export function ok<T>(value: T): Success<T>;
export function ok(value?: unknown): Success<unknown> {
  return new Success(value);
}

export function fail<E>(error: E): Failure<E> {
  return new Failure(error);
}

export function refuse(code: string, detail: string, facts?: ProblemFacts): Failure {
  return new Failure({ code, detail, ...facts });
}

export function notFound(kind: string, id: string): Failure {
  return refuse('NOT_FOUND', `There is no ${kind} ${quoted(id)}.`);
}

export function alreadyExists(kind: string, id: string): Failure {
  return refuse('ALREADY_EXISTS', `The ${kind} ${quoted(id)} already exists, or once did.`);
}

export function invalid(errors: readonly FieldError[]): Failure {
  const detail = errors.map(({ field, message }) => `${field} ${message}`).join('; ');
  return new Failure({ code: 'VALIDATION_FAILED', detail: `${detail}.`, errors });
}

/** All the values in order, or the first failure; later items are then not tried. */
export function accumulate<I, T, E>(
  items: Iterable<I>,
  attempt: (item: I, index: number) => Result<T, E>,
): Result<T[], E> {
  const values: T[] = [];
  for (const item of items) {
    const result = attempt(item, values.length);
    if (!result.ok) return result;
    values.push(result.value);
  }
  return ok(values);
}
