import {
  type Answer,
  type BatchCommand as KnownCommand,
  type Client,
  type ClientProblem,
  createClient,
} from '@daybook/client';
import type { BatchCommand, Page } from '@daybook/contract';
import type { Problem } from '@daybook/kernel';

const RETRIES = 7;
const TIMEOUT_MS = 120_000;
const TRANSIENT_STATUSES = [408, 429, 502, 503, 504];
const MAX_BATCH_COMMANDS = 1000;

export const PAGE_SIZE = 1000;

export interface Paging {
  readonly limit: number;
  readonly cursor?: string;
}

/** The server, as importing and exporting use it. */
export class Api {
  private constructor(
    readonly client: Client,
    private readonly url: string,
  ) {}

  /** A server that has never answered is far more often a wrong address than an outage, so it gets one try. */
  static async connect(url: string, apiKey: string | undefined): Promise<Api> {
    const parsed = URL.parse(url);
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
      throw new Error('--url (DAYBOOK_URL) must be an address such as http://127.0.0.1:3000.');
    }
    if (/[^ -~]/.test(apiKey ?? '')) throw new Error('DAYBOOK_API_KEY must be printable ASCII.');
    const first = await createClient({ url, apiKey, retries: 0 }).getPeriods({}, { consistency: 'eventual' });
    if (!first.ok) {
      const { code, detail, status } = first.error;
      if (code === 'UNAUTHENTICATED') throw new Error(`${detail} Set DAYBOOK_API_KEY to a key.`);
      if (code === 'UNREACHABLE' && status === undefined)
        throw new Error(`Cannot reach ${url} (${reasonOf(first.error)}). Is --url right?`);
      if (code === 'UNREACHABLE' && !isTransient(first.error))
        throw new Error(`${url} does not answer as Daybook does (${reasonOf(first.error)}).`);
    }
    const options = { url, apiKey, retries: RETRIES, timeoutMs: TIMEOUT_MS, fetch: withoutKey };
    return new Api(createClient(options), url);
  }

  /** Throws if the problem is one that outlasted the client's tries, and no refusal. */
  giveUpIfTransient(problem: ClientProblem): void {
    if (isTransient(problem))
      throw new Error(`Gave up on ${this.url} after ${RETRIES + 1} tries: ${reasonOf(problem)}`);
  }

  /** Runs the commands as one commit, and gives the refusal if there is one. They must carry idempotency keys. */
  async commit(commands: readonly BatchCommand[]): Promise<Problem | undefined> {
    // They are made from a file, so it is the server that checks them.
    const answer = await this.client.batch({ commands: commands as KnownCommand[] });
    if (answer.ok) return undefined;
    this.giveUpIfTransient(answer.error);
    return answer.error;
  }

  /** Has the commands decided and commits none: the batch ends with one that is always refused. */
  async rehearse(commands: readonly BatchCommand[]): Promise<Problem | undefined> {
    if (commands.length >= MAX_BATCH_COMMANDS) return { code: 'TOO_LARGE', detail: 'Too many commands.' };
    const problem = await this.commit([...commands, { command: 'EndOfRehearsal', body: {} }]);
    // A key that may only read can still make a dry run.
    if (!problem || problem.index === commands.length || problem.code === 'FORBIDDEN') return undefined;
    if (problem.index === undefined && problem.code !== 'TOO_LARGE') throw new Error(problem.detail);
    return problem;
  }

  /** Every item of a list, in the largest pages. */
  all<Params, View>(
    list: (params: Params) => Answer<Page<View>>,
    params?: NoInfer<Params>,
  ): AsyncGenerator<View, void> {
    return this.client.each(list, { ...params, limit: PAGE_SIZE } as Params);
  }
}

function isTransient({ code, status }: ClientProblem): boolean {
  return status === undefined
    ? code === 'UNREACHABLE' || code === 'OUTCOME_UNKNOWN'
    : TRANSIENT_STATUSES.includes(status);
}

function reasonOf({ detail }: ClientProblem): string {
  return /^Daybook did not answer at \S+ \((.*)\)\.$/s.exec(detail)?.[1] ?? detail;
}

/** Undefined if there is no such thing. */
export async function found<View>(asked: Answer<View>): Promise<View | undefined> {
  const answer = await asked;
  return !answer.ok && answer.error.code === 'NOT_FOUND' ? undefined : answer.orThrow();
}

/** Each command has a key that outlasts this run. One for the batch as well would store every answer twice. */
const withoutKey: typeof fetch = (url, init) => {
  const headers = new Headers(init?.headers);
  headers.delete('Idempotency-Key');
  return fetch(url, { ...init, headers });
};
