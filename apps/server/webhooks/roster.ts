import { randomUUID } from 'node:crypto';
import { type EventStore, storeUnavailable } from '@daybook/event-store';

const WEBHOOKS_REGISTER = 'webhooks';
/** The others take over once the register has stood still for this long, each by its own clock. */
const LEASE_MS = 5000;
const MAX_ATTEMPTS = 20;

export interface Progress {
  /** Every event up to here was delivered, or is of a type that the endpoint does not want. */
  readonly position: number;
  /** Of the attempts at the next event. */
  readonly failure?: {
    readonly count: number;
    readonly reason: string;
    readonly retryAt: number;
    /** Tells whether the endpoint's URL or secret has changed since. */
    readonly target: string;
  };
}

interface Stored {
  /** The server that delivers. */
  readonly holder: string | null;
  readonly endpoints: readonly (readonly [name: string, progress: Progress])[];
}

/**
 * Which server delivers and how far each endpoint has come. Both are in one register of the log's store, so a server
 * that has lost its place cannot overwrite its successor's progress.
 */
export class Roster {
  /** This server's own while it delivers, and otherwise as last read. */
  readonly progress = new Map<string, Progress>();
  private readonly self = randomUUID();
  private heldUntil = 0;
  private seen = { revision: 0, at: 0 };

  constructor(private readonly log: EventStore) {}

  get isHeld(): boolean {
    return performance.now() < this.heldUntil;
  }

  /** Starts those of the endpoints that the book has never had at the log's head. */
  async enrol(names: readonly string[]): Promise<void> {
    const position = await this.log.head();
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { revision, holder } = await this.read();
      const added = names.filter((name) => !this.progress.has(name));
      if (added.length === 0) return;
      const endpoints = [...this.progress, ...added.map((name) => [name, { position }] as const)];
      if (!(await this.write(revision, { holder, endpoints }))) continue;
      for (const name of added) this.progress.set(name, { position });
      return;
    }
    throw storeUnavailable('other servers kept writing the progress of webhooks first');
  }

  /** Saves the progress and keeps this server's place, or takes one that is free. To be called every second. */
  async renew(): Promise<void> {
    const { revision, holder } = await this.read();
    const now = performance.now();
    if (revision !== this.seen.revision) this.seen = { revision, at: now };
    if (holder !== null && holder !== this.self && now - this.seen.at < LEASE_MS) return;
    if (await this.write(revision, { holder: this.self, endpoints: [...this.progress] }))
      this.heldUntil = now + LEASE_MS;
  }

  /** Saves the progress, and lets another server take over at once. */
  async leave(): Promise<void> {
    this.heldUntil = 0;
    const { revision, holder } = await this.read();
    if (holder === this.self) await this.write(revision, { holder: null, endpoints: [...this.progress] });
  }

  private async read(): Promise<{ revision: number; holder: string | null }> {
    const { revision, holder, endpoints } = await load(this.log);
    if (holder !== this.self) this.heldUntil = 0;
    for (const [name, stored] of endpoints) {
      const own = this.progress.get(name);
      if (!own || (holder !== this.self && stored.position >= own.position)) this.progress.set(name, stored);
    }
    return { revision, holder };
  }

  private write(revision: number, stored: Stored): Promise<boolean> {
    return this.log.replaceRegister(WEBHOOKS_REGISTER, revision, JSON.stringify(stored));
  }
}

/** For a copy of the log up to `head`, which may have been made before. No endpoint goes back, or past `head`. */
export async function copyWebhookProgress(
  source: EventStore,
  target: EventStore,
  head: number,
): Promise<void> {
  const { endpoints } = await load(source);
  if (endpoints.length === 0) return;
  const { revision, holder, endpoints: known } = await load(target);
  const progress = new Map(known);
  for (const [name, { position }] of endpoints) {
    const reached = Math.min(position, head);
    if (reached > (progress.get(name)?.position ?? -1)) progress.set(name, { position: reached });
  }
  const stored: Stored = { holder, endpoints: [...progress] };
  if (!(await target.replaceRegister(WEBHOOKS_REGISTER, revision, JSON.stringify(stored))))
    throw storeUnavailable('a server is delivering webhooks from the copy');
}

async function load(log: EventStore): Promise<Stored & { readonly revision: number }> {
  const register = await log.loadRegister(WEBHOOKS_REGISTER);
  return register
    ? { ...(JSON.parse(register.value) as Stored), revision: register.revision }
    : { revision: 0, holder: null, endpoints: [] };
}
