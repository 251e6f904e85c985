import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@daybook/contract';
import { fail, isRecord, messageOf, ok, type Problem, type Result } from '@daybook/kernel';

const PAGE_SIZE = 1000;
const MAX_ATTEMPTS = 8;
const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 10_000;
const TIMEOUT_MS = 120_000;
/** What the server, or a proxy before it, answers while it is busy or away. */
const TRANSIENT_STATUSES = new Set([429, 502, 503, 504]);

type Query = Readonly<Record<string, string>>;

/** An attempt that is worth making again. */
interface Setback {
  readonly reason: string;
  readonly retryAfterMs: number;
}

/** The REST API. Every request may be sent again, so commands must carry idempotency keys. */
export class Api {
  private readonly url: string;
  private hasAnswered = false;

  constructor(
    url: string,
    private readonly key: string | undefined,
  ) {
    const parsed = URL.parse(url);
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
      throw new Error('--url (DAYBOOK_URL) must be an address such as http://127.0.0.1:3000.');
    }
    if (key !== undefined && /[^ -~]/.test(key)) throw new Error('DAYBOOK_API_KEY must be printable ASCII.');
    this.url = parsed.origin + parsed.pathname.replace(/(\/v1)?\/*$/, '');
  }

  post(path: string, body: object): Promise<Result<unknown>> {
    return this.request(path, JSON.stringify(body));
  }

  /** Undefined if the collection has no such member. */
  async find<View>(collection: string, id: string): Promise<View | undefined> {
    const answer = await this.request(`${collection}/${encodeURIComponent(id)}`);
    return !answer.ok && answer.error.code === 'NOT_FOUND' ? undefined : (answer.orThrow() as View);
  }

  async page<View>(path: string, query: Query = {}, cursor: string | null = null): Promise<Page<View>> {
    const search = new URLSearchParams({ limit: String(PAGE_SIZE), ...query });
    if (cursor !== null) search.set('cursor', cursor);
    return (await this.request(`${path}?${search.toString()}`)).orThrow() as Page<View>;
  }

  /** Asks for a page only when the one before it has been taken. */
  async *all<View>(path: string, query: Query = {}): AsyncGenerator<View> {
    let cursor: string | null = null;
    do {
      const page: Page<View> = await this.page(path, query, cursor);
      yield* page.items;
      cursor = page.next;
    } while (cursor !== null);
  }

  private async request(path: string, body?: string): Promise<Result<unknown>> {
    for (let attempt = 1; ; attempt++) {
      const outcome = await this.attempt(path, body);
      if (outcome.ok) return outcome.value;
      const { reason, retryAfterMs } = outcome.error;
      // A server that has never answered is far more often a wrong address than an outage.
      if (!this.hasAnswered) throw new Error(`Cannot reach ${this.url} (${reason}). Is --url right?`);
      if (attempt === MAX_ATTEMPTS)
        throw new Error(`Gave up on ${this.url} after ${attempt} tries: ${reason}`);
      await sleep(Math.min(Math.max(retryAfterMs, FIRST_PAUSE_MS * 2 ** (attempt - 1)), MAX_PAUSE_MS));
    }
  }

  private async attempt(path: string, body: string | undefined): Promise<Result<Result<unknown>, Setback>> {
    let response: Response;
    let text: string;
    try {
      response = await fetch(`${this.url}/v1${path}`, {
        method: body === undefined ? 'GET' : 'POST',
        body,
        headers: {
          ...(body !== undefined && { 'content-type': 'application/json' }),
          ...(this.key && { authorization: `Bearer ${this.key}` }),
        },
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      text = await response.text();
    } catch (error) {
      return fail({ reason: messageOf((error as Error).cause ?? error), retryAfterMs: 0 });
    }
    this.hasAnswered = true;

    const json: unknown = response.headers.get('content-type')?.includes('json') && JSON.parse(text);
    if (response.ok && isRecord(json)) return ok(ok(json));
    const problem =
      isRecord(json) && typeof json.code === 'string' ? (json as unknown as Problem) : undefined;
    if (TRANSIENT_STATUSES.has(response.status)) {
      const retryAfterMs = 1000 * (Number(response.headers.get('retry-after')) || 0);
      return fail({ reason: problem?.detail ?? `status ${response.status}`, retryAfterMs });
    }
    if (!problem) throw new Error(`${this.url} does not answer as Daybook does (status ${response.status}).`);
    if (problem.code === 'UNAUTHENTICATED')
      throw new Error(`${problem.detail} Set DAYBOOK_API_KEY to a key.`);
    return ok(fail(problem));
  }
}
