import type { Consistency, ProblemCode } from '@daybook/contract';
import { messageOf, type Problem } from '../kernel/problem';
import { fail, invalid, ok, type Result } from '../kernel/result';
import type { ApiRequest } from './request';

const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 10_000;
/** What the server, or a proxy before it, answers while it is busy or away. */
const TRANSIENT_STATUSES = new Set([408, 429, 502, 503, 504]);

export interface ClientOptions {
  /** Of the server, such as `http://127.0.0.1:3000`. */
  readonly url: string | URL;
  readonly apiKey?: string;
  /** How often a request is sent again after a 429, a 503 or a lost connection. 5 by default. */
  readonly retries?: number;
  /** For each try. 60 s by default. */
  readonly timeoutMs?: number;
  readonly fetch?: typeof fetch;
}

export interface QueryOptions {
  readonly consistency?: Consistency;
  /** Aborting it rejects the call with its reason. A command may have been applied all the same. */
  readonly signal?: AbortSignal;
}

export interface CommandOptions extends Pick<QueryOptions, 'signal'> {
  /** A random one by default, which covers this call's own retries. Give yours to cover a restart of your program too. */
  readonly idempotencyKey?: string;
  readonly correlationId?: string;
}

export interface ClientProblem extends Problem {
  /** `UNREACHABLE` is the client's own: nothing answered as Daybook does. */
  readonly code: ProblemCode | 'UNREACHABLE';
  /** Absent where nothing answered. */
  readonly status?: number;
  /** With `OUTCOME_UNKNOWN`: send the command again with this key. */
  readonly idempotencyKey?: string;
}

export interface Setback {
  readonly problem: ClientProblem;
  /** Set if another try may fare better. */
  readonly retryAfterMs?: number;
}

/** Sends requests to one server, and sends them again while that may help. */
export class Connection {
  private readonly base: string;

  constructor(private readonly options: ClientOptions) {
    const { protocol, username, password, origin, pathname } = new URL(options.url);
    if (!/^https?:$/.test(protocol) || username || password)
      throw new TypeError('The url must be an address such as http://127.0.0.1:3000.');
    if (/[^ -~]/.test(options.apiKey ?? '')) throw new TypeError('The apiKey must be printable ASCII.');
    this.base = `${origin}${pathname.replace(/(\/v1)?\/*$/, '')}/v1`;
  }

  get timeoutMs(): number {
    return this.options.timeoutMs ?? 60_000;
  }

  async query(request: ApiRequest, signal: AbortSignal | undefined): Promise<Result<unknown, ClientProblem>> {
    return (await this.persist(request, {}, signal)).result;
  }

  async command(request: ApiRequest, options: CommandOptions): Promise<Result<unknown, ClientProblem>> {
    const { idempotencyKey = randomKey(), correlationId, signal } = options;
    const headers = {
      'Idempotency-Key': idempotencyKey,
      ...(correlationId && { 'X-Correlation-Id': correlationId }),
    };
    const unfit = Object.entries(headers).find(([, value]) => /\p{Cc}|^ | $/u.test(value));
    if (unfit)
      return invalid([
        { field: unfit[0], message: 'must not hold control characters, nor blanks at its ends' },
      ]) as Result<never, ClientProblem>;
    const { result, isInDoubt } = await this.persist(request, headers, signal);
    return result.ok || !isInDoubt
      ? result
      : fail({ ...result.error, code: 'OUTCOME_UNKNOWN', idempotencyKey });
  }

  /** One try. `read` takes an answer that has begun well. */
  async attempt<Value>(
    { method, path, body }: ApiRequest,
    given: Readonly<Record<string, string>>,
    signal: AbortSignal,
    read: (response: Response) => Promise<Value>,
  ): Promise<Result<Value, Setback>> {
    const { apiKey, fetch: send = fetch } = this.options;
    const headers = new Headers(
      Object.entries(given).map(([name, value]): [string, string] => [name, asBytes(value)]),
    );
    if (apiKey) headers.set('Authorization', `Bearer ${apiKey}`);
    if (body !== undefined) headers.set('Content-Type', 'application/json');
    try {
      // A redirect would turn a POST into a GET, whose answer would pass for the command's.
      const response = await send(this.base + path, { method, headers, body, signal, redirect: 'manual' });
      return response.ok ? ok(await read(response)) : fail(await this.setbackOf(response));
    } catch (error) {
      const reason = messageOf(error instanceof Error ? (error.cause ?? error) : error);
      return fail({ problem: this.unreachable(reason), retryAfterMs: 0 });
    }
  }

  /** A request is in doubt if a try may have been applied, and no later one has settled the matter. */
  private async persist(
    request: ApiRequest,
    headers: Readonly<Record<string, string>>,
    signal: AbortSignal | undefined,
  ): Promise<{ result: Result<unknown, ClientProblem>; isInDoubt: boolean }> {
    const { retries = 5 } = this.options;
    for (let failures = 1, isInDoubt = false; ; failures++) {
      const ending = new Ending(signal, this.timeoutMs);
      const outcome = await this.attempt(request, headers, ending.signal, (response) => response.json());
      ending.end();
      if (outcome.ok) return { result: outcome, isInDoubt: false };
      signal?.throwIfAborted();
      const { problem, retryAfterMs } = outcome.error;
      isInDoubt = mayHaveApplied(problem) || (isInDoubt && !isVerdict(outcome.error));
      if (retryAfterMs === undefined || failures > retries) return { result: fail(problem), isInDoubt };
      await pause(failures, retryAfterMs, signal);
    }
  }

  private async setbackOf(response: Response): Promise<Setback> {
    const { status, headers } = response;
    const text = await response.text();
    const problem = headers.get('content-type')?.startsWith('application/problem+json')
      ? (JSON.parse(text) as ClientProblem)
      : { ...this.unreachable(`status ${status}`), status };
    return TRANSIENT_STATUSES.has(status)
      ? { problem, retryAfterMs: 1000 * (Number(headers.get('retry-after')) || 0) }
      : { problem };
  }

  private unreachable(reason: string): ClientProblem {
    return { code: 'UNREACHABLE', detail: `Daybook did not answer at ${this.base} (${reason}).` };
  }
}

/** A proxy's 4xx says that it passed nothing on. Its 5xx says nothing. */
function mayHaveApplied({ code, status = 500 }: ClientProblem): boolean {
  return code === 'OUTCOME_UNKNOWN' || (code === 'UNREACHABLE' && status >= 500);
}

/** Whether Daybook looked up the key and then refused, which shows that no earlier try was applied. */
function isVerdict({ problem: { code, status = 500 }, retryAfterMs }: Setback): boolean {
  return (
    retryAfterMs === undefined && code !== 'UNREACHABLE' && status < 500 && status !== 401 && status !== 403
  );
}

/** Ends one try when the caller says so, or when it has been silent for too long. */
export class Ending {
  private readonly controller = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;
  readonly signal: AbortSignal = this.controller.signal;

  constructor(
    private readonly caller: AbortSignal | undefined,
    private readonly patienceMs: number,
  ) {
    caller?.throwIfAborted();
    caller?.addEventListener('abort', this.end);
    this.renew();
  }

  renew(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.controller.abort(new Error('it took too long')), this.patienceMs);
  }

  readonly end = (): void => {
    clearTimeout(this.timer);
    this.caller?.removeEventListener('abort', this.end);
    this.controller.abort();
  };
}

/** Longer after each failure, and at random, so that clients that failed together do not return together. */
export async function pause(
  failures: number,
  atLeastMs: number,
  signal: AbortSignal | undefined,
): Promise<void> {
  const backOff = FIRST_PAUSE_MS * 2 ** (failures - 1) * (0.5 + Math.random() / 2);
  const ending = new Ending(signal, Math.min(Math.max(atLeastMs, backOff), MAX_PAUSE_MS));
  await new Promise((resolve) => ending.signal.addEventListener('abort', resolve));
  ending.end();
}

/** Browsers keep `randomUUID` from pages that are served without TLS. */
export function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
}

/** A header carries bytes, which the server reads as UTF-8. */
function asBytes(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}
