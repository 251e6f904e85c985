import { EventEmitter } from 'node:events';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { EventCodec } from '@daybook/engine';
import {
  type Commit,
  commitHolding,
  type EventStore,
  lastPositionOf,
  parseHeader,
  readCommitPage,
} from '@daybook/event-store';
import { type DomainEvent, invariant, messageOf } from '@daybook/kernel';
import type { Batch, Reader, ReadStore } from '@daybook/read-store';
import { BatchTooLarge, Documents } from './documents';
import type { Projection, Recorded } from './projection';

const BATCH_EVENTS = 8000;
/** Of documents, for each projection. A single commit is projected whatever it takes. */
const BATCH_BYTES = 32 * 1024 * 1024;
/** Unless a query is waiting, events gather this long, so that a busy view is written once for many. */
const POLL_MS = 250;
const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 5000;

export interface ProjectionStatus {
  readonly name: string;
  readonly position: number;
  /** Why the projection is stuck; null while it is well. */
  readonly error: string | null;
}

/** A runner, on this thread or another. */
export interface Projecting {
  /** Asks for a batch now rather than at the next poll. */
  nudge(): void;
  stop(): Promise<void>;
  on(event: 'status', listener: (statuses: readonly ProjectionStatus[]) => void): unknown;
}

interface Progress {
  readonly projection: Projection;
  position: number;
  error: string | null;
  failures: number;
  retryAt: number;
}

/** Creates the read models, and empties any that was built by another projector or from another log. */
export async function prepareReadModels(
  log: EventStore,
  store: ReadStore,
  projections: readonly Projection[],
): Promise<void> {
  const names = projections.flatMap(({ collections }) => collections.map(({ name }) => name));
  const twice = names.filter((name, at) => names.indexOf(name) !== at);
  invariant(twice.length === 0, `two collections are named ${twice.join()}`);
  for (const projection of projections) {
    await store.prepare(projection);
    const { position, hash } = await store.read((reader) => reader.checkpoint(projection));
    if (position > 0 && (await commitHolding(log, position))?.hash !== hash) await store.reset(projection);
  }
}

/** Feeds the log to the projectors. One that fails is tried again for ever, and holds up no other. */
export class ProjectionRunner
  extends EventEmitter<{ status: [readonly ProjectionStatus[]] }>
  implements Projecting
{
  private readonly progress: Progress[];
  private running: Promise<void> | undefined;
  private stopped = false;
  private nudged = false;
  private endPause: (() => void) | undefined;
  private reported = '';
  private batchEvents = BATCH_EVENTS;

  constructor(
    private readonly log: Pick<EventStore, 'readCommits'>,
    private readonly store: ReadStore,
    private readonly codec: EventCodec,
    projections: readonly Projection[],
  ) {
    super();
    this.progress = projections.map((projection) => ({
      projection,
      position: 0,
      error: null,
      failures: 0,
      retryAt: 0,
    }));
  }

  get statuses(): ProjectionStatus[] {
    return this.progress.map(({ projection, position, error }) => ({
      name: projection.name,
      position,
      error,
    }));
  }

  start(): this {
    this.running ??= this.run();
    return this;
  }

  nudge(): void {
    this.nudged = true;
    this.endPause?.();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.endPause?.();
    await this.running;
  }

  /** Projects one batch for every projection that is due. True if there may be more. */
  async step(): Promise<boolean> {
    const due = this.progress.filter(({ retryAt }) => retryAt <= performance.now());
    let more = false;
    try {
      const leading = await this.store.lead();
      await this.store.read(async (reader) => {
        for (const one of due) one.position = (await reader.checkpoint(one.projection)).position;
      });
      if (!leading) due.forEach(recover);
      // Projections at one position, which is usually all of them, share a read of the log and a write.
      const groups = [...new Set(due.map(({ position }) => position))].map((at) =>
        due.filter(({ position }) => position === at),
      );
      for (const group of leading ? groups : []) {
        try {
          more = (await this.advance(group)) || more;
        } catch (error) {
          for (const one of group) setBack(one, error);
        }
      }
    } catch (error) {
      for (const one of due) setBack(one, error);
    }
    this.report();
    return more;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      this.nudged = false;
      const more = await this.step();
      await (more ? yieldToEventLoop() : this.pause());
    }
  }

  private pause(): Promise<void> {
    if (this.nudged || this.stopped) return yieldToEventLoop();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS);
      this.endPause = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private async advance(group: readonly Progress[]): Promise<boolean> {
    const from = group[0]?.position ?? 0;
    // A batch that the store refused may have been too large for it.
    const failures = Math.max(...group.map((one) => one.failures));
    const { commits, isFull } = await readCommitPage(
      this.log,
      from,
      Math.ceil(this.batchEvents / 2 ** Math.min(failures, 16)),
    );
    const last = commits.at(-1);
    if (!last) {
      group.forEach(recover);
      return false;
    }
    const to = { position: lastPositionOf(last), hash: last.hash };
    const events = this.decode(commits, from);
    const maxBytes = commits.length > 1 ? BATCH_BYTES : Infinity;
    const projected = await this.store.read((reader) => this.project(group, events, reader, maxBytes));
    if (!projected) {
      this.batchEvents = Math.ceil(Math.min(this.batchEvents, events.length) / 4);
      return true;
    }
    this.batchEvents = Math.min(Math.ceil(this.batchEvents * 1.25), BATCH_EVENTS);
    if (projected.size === 0) return false;
    const batch: Batch = {
      advances: [...projected.keys()].map(({ projection }) => ({ model: projection, from, to })),
      changes: new Map([...projected.values()].flatMap(({ changes }) => [...changes])),
    };
    if (!(await this.store.write(batch))) return false;
    for (const one of projected.keys()) recover(Object.assign(one, { position: to.position }));
    return isFull;
  }

  /** Undefined if the batch is too large. */
  private async project(
    group: readonly Progress[],
    events: readonly Recorded<DomainEvent>[],
    reader: Reader,
    maxBytes: number,
  ): Promise<Map<Progress, Documents> | undefined> {
    const projected = new Map<Progress, Documents>();
    for (const one of group) {
      const { projection } = one;
      const own = events.filter(({ type }) => Object.hasOwn(projection.events.types, type));
      // Another process may have stored this batch meanwhile, and a projector must not meet its own future.
      if (own.length > 0 && (await reader.checkpoint(projection)).position !== one.position) continue;
      try {
        const documents = new Documents(reader, maxBytes);
        if (own.length > 0) await projection.project(own, documents);
        projected.set(one, documents);
      } catch (error) {
        if (error instanceof BatchTooLarge) return undefined;
        setBack(one, error);
      }
    }
    return projected;
  }

  private decode(commits: readonly Commit[], from: number): Recorded<DomainEvent>[] {
    const events: Recorded<DomainEvent>[] = [];
    for (const { first, header, events: bodies } of commits) {
      const expected = from + events.length + 1;
      if (first !== expected)
        throw new Error(`The log is damaged at position ${expected}. Run "daybook verify".`);
      const { recordedAt } = parseHeader(header);
      bodies.forEach((body, offset) => {
        const { type, data, streams } = this.codec.decode(body);
        events.push({ type, data, streams, position: first + offset, recordedAt });
      });
    }
    return events;
  }

  private report(): void {
    const { statuses } = this;
    const summary = JSON.stringify(statuses);
    if (summary !== this.reported) this.emit('status', statuses);
    this.reported = summary;
  }
}

function setBack(one: Progress, error: unknown): void {
  one.error = messageOf(error);
  one.retryAt = performance.now() + Math.min(FIRST_RETRY_MS * 2 ** one.failures++, MAX_RETRY_MS);
}

function recover(one: Progress): void {
  one.error = null;
  one.failures = 0;
}
