import { ok, refuse, type Result } from '@daybook/kernel';

export const SCOPES = [
  'inventory:read',
  'inventory:write',
  'pricing:read',
  'pricing:write',
  'accounting:read',
  'accounting:write',
  'audit',
] as const;
export type Scope = (typeof SCOPES)[number];

/** Actors that no API key stands behind. A key may not take one of these names. */
export const BUILT_IN_ACTORS = {
  /** A request to a server that has no keys. */
  anonymous: 'anonymous',
  bus: 'bus',
  /** A call through a facade. */
  application: 'application',
  /** Daybook itself, when something runs out. */
  system: 'system',
} as const;

export interface CommandOptions {
  /** Recorded with the events. */
  readonly actor?: string;
  /** Every right if left out. */
  readonly scopes?: readonly Scope[];
  readonly correlationId?: string;
  /** The same key with the same command returns the first result and writes nothing. */
  readonly idempotencyKey?: string;
  /** Lowers the limit of 32 MiB on the answer as JSON. Past it the command is `TOO_LARGE` and commits nothing. */
  readonly maxAnswerBytes?: number;
  /** Commands of one lane are decided in the order of sending, and lanes take turns. By default, the actor. */
  readonly lane?: string | object;
}

export const CONSISTENCIES = ['strong', 'eventual'] as const;
export type Consistency = (typeof CONSISTENCIES)[number];

export interface QueryOptions {
  /** Every right if left out. */
  readonly scopes?: readonly Scope[];
  /** `strong`, the default, waits until the read models hold every acknowledged write. */
  readonly consistency?: Consistency;
}

/** What a facade gives: a value or a refusal, never a rejection. */
export type Answer<Value> = Promise<Result<Value>>;

export function authorize(
  granted: readonly Scope[] | undefined,
  needed: readonly Scope[],
  what: string,
): Result<undefined> {
  const missing = granted && needed.find((scope) => !granted.includes(scope));
  return missing ? refuse('FORBIDDEN', `${what} needs the scope ${missing}.`) : ok();
}
