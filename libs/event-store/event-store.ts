import type { Commit, IndexedCommit } from './commit';
import { storeUnavailable } from './errors';

export { STORAGE_FORMAT } from './commit';

const PARALLEL_READS = 64;

export interface EventFilter {
  /** Exclusive. */
  readonly after: number;
  /** Inclusive; the head if left out. */
  readonly upTo?: number;
  readonly stream?: string;
  readonly type?: string;
  /** Fewer come back only when no more match, or by `maxBytes`. */
  readonly limit: number;
  /** The store may stop once the bodies that it returns hold this many bytes of UTF-8 in all, and no sooner. */
  readonly maxBytes?: number;
  /** The log is known to have reached this position. A store that cannot show all up to it must reject. */
  readonly freshAs?: number;
  readonly newestFirst?: boolean;
}

export interface StoredEvent {
  readonly position: number;
  /** The header of the event's commit. */
  readonly header: string;
  readonly body: string;
}

/** A stream's state after its event at `position`. Disposable: the log can always make it again. */
export interface Snapshot {
  readonly stream: string;
  readonly position: number;
  /** Of any size. */
  readonly content: Uint8Array;
}

/** A small text that processes share and change by compare-and-set. */
export interface Register {
  /** Counts from 1. */
  readonly revision: number;
  readonly value: string;
}

/**
 * One book's ordered log. Positions count from 1 without gaps, and a stream is an index into them.
 * Readers see whole, durable commits only. When the store cannot be reached, a call rejects in bounded time
 * with `storeUnavailable`.
 */
export abstract class EventStore {
  /** The most that one append may hold, as the sum of `appendSize`. Always enough for one commit. */
  abstract readonly maxAppendSize: number;

  /** The position of the last event that any process has had acknowledged; 0 for an empty log. */
  abstract head(): Promise<number>;

  /**
   * Stores all the commits durably if the log ends at `after`, and none of them otherwise. Without commits it
   * only checks the position. Rejects with `outcomeUnknown` when the write may have landed or may yet land:
   * the same call can then be repeated, and answers `conflict` or `appended` if it had.
   */
  abstract append(after: number, commits: readonly IndexedCommit[]): Promise<'appended' | 'conflict'>;

  /**
   * Whole commits in order, from the one that holds position `after + 1`: at least one if there is any,
   * and no more once they hold `eventLimit` events. The store may stop once their `storedBytes` reach `maxBytes`.
   */
  abstract readCommits(after: number, eventLimit: number, maxBytes?: number): Promise<Commit[]>;

  abstract readEvents(filter: EventFilter): Promise<StoredEvent[]>;

  /**
   * Those of the streams that have an event up to `upTo`, each with the position of the last such event. The log is
   * known to have reached `upTo`, as with `freshAs`. A remote store should answer in one round trip.
   */
  async streamHeads(streams: readonly string[], upTo: number): Promise<Map<string, number>> {
    const heads = new Map<string, number>();
    const unread = streams.values();
    const filter = { after: 0, upTo, freshAs: upTo, limit: 1, newestFirst: true };
    const readOn = async (): Promise<void> => {
      for (const stream of unread) {
        const [last] = await this.readEvents({ ...filter, stream });
        if (last) heads.set(stream, last.position);
      }
    };
    await Promise.all(streams.slice(0, PARALLEL_READS).map(readOn));
    return heads;
  }

  /**
   * Marks a book of an older format as `STORAGE_FORMAT`, so that an older release refuses it. It is called before
   * anything is written. Opening a book, and reading it, leave its format as it is.
   */
  markFormat(): Promise<void> {
    return Promise.resolve();
  }

  abstract loadSnapshot(stream: string): Promise<Snapshot | undefined>;

  /** Replaces each stream's snapshot, unless the stored one is of a later position. */
  abstract saveSnapshots(snapshots: readonly Snapshot[]): Promise<void>;

  /** How far a named consumer of the log has come; 0 if it never saved. */
  abstract loadCheckpoint(name: string): Promise<number>;

  /** Never moves a checkpoint back. */
  abstract saveCheckpoint(name: string, position: number): Promise<void>;

  loadRegister(_name: string): Promise<Register | undefined> {
    return Promise.resolve(undefined);
  }

  /** Stores the value as the next revision if the stored one is `revision`, 0 for none. False otherwise. */
  replaceRegister(_name: string, _revision: number, _value: string): Promise<boolean> {
    return Promise.reject(storeUnavailable('this store keeps no registers'));
  }

  abstract close(): Promise<void>;
}
