import { type Commit, commitHolding, commitPages, type EventStore, logShrank } from '@daybook/event-store';
import type { Aggregate } from '@daybook/kernel';
import { LRUCache } from 'lru-cache';
import type { EventCodec } from './event-codec';
import { replay } from './replay';
import { Snapshotter } from './snapshots';
import { evolved, type StreamState, weightOf } from './stream-state';
import { type Tip, tipAfter } from './tip';

/** Further behind than this, loading again what is needed is cheaper than reading the whole tail. */
const MAX_CATCH_UP_EVENTS = 50_000;

/** What one commit does to the aggregates. */
export interface Change {
  readonly tip: Tip;
  readonly streams: readonly StreamState[];
}

/** A load found that another process has written. */
export class LogHasMoved extends Error {}

/**
 * The aggregates in memory, in two layers: a bounded cache of what is durable, and over it what is decided
 * but not yet flushed. Only the engine's loop calls it, one call at a time.
 */
export class WorkingSet {
  private readonly cache: LRUCache<string, StreamState>;
  private changes: Change[] = [];
  private staged = new Map<string, StreamState>();
  private readonly snapshotter: Snapshotter;
  private durableTip = tipAfter(undefined);

  constructor(
    private readonly store: EventStore,
    private readonly codec: EventCodec,
    cacheSize: number,
  ) {
    // No aggregate counts for more than half, or one that outgrew the cache would be loaded for every command.
    const sizeCalculation = (state: StreamState): number =>
      Math.min(weightOf(state), Math.ceil(cacheSize / 2));
    this.cache = new LRUCache({ maxSize: cacheSize, sizeCalculation });
    this.snapshotter = new Snapshotter(store);
  }

  get durable(): Tip {
    return this.durableTip;
  }

  get decided(): Tip {
    return this.changes.at(-1)?.tip ?? this.durableTip;
  }

  peek(stream: string): StreamState | undefined {
    return this.staged.get(stream) ?? this.cache.get(stream);
  }

  /** For a stream that `peek` does not have. Nothing staged touches it, so its durable state is its latest. */
  async load(aggregate: Aggregate, stream: string): Promise<StreamState> {
    const upTo = this.durableTip.position;
    const snapshot = aggregate.snapshot && (await this.store.loadSnapshot(stream));
    if (snapshot && snapshot.position > upTo && (await this.store.head()) >= snapshot.position)
      throw new LogHasMoved();
    const loaded = await replay(this.store, this.codec, { aggregate, stream, upTo, snapshot });
    // That an id or a key is unused is worth keeping too, or each would be looked up again after a conflict.
    if (loaded.version === 0) this.cache.set(stream, loaded);
    else this.keep(loaded);
    return loaded;
  }

  stage(change: Change): void {
    this.changes.push(change);
    for (const state of change.streams) this.staged.set(state.stream, state);
  }

  /** The first `count` staged changes have become durable. */
  settle(count: number): void {
    const [durable, rest] = [this.changes.slice(0, count), this.changes.slice(count)];
    for (const { tip, streams } of durable) {
      this.durableTip = tip;
      for (const state of streams) this.keep(state);
    }
    // A Map that is deleted from all the time keeps its past entries alive until a full collection.
    this.discardStaged();
    for (const change of rest) this.stage(change);
  }

  discardStaged(): void {
    this.changes = [];
    this.staged = new Map();
  }

  /** Brings the cache up to what other processes have written. Nothing may be staged. */
  async catchUp(): Promise<void> {
    const head = await this.store.head();
    const behind = head - this.durableTip.position;
    if (behind < 0) throw logShrank(head, this.durableTip.position);
    if (behind > MAX_CATCH_UP_EVENTS || (behind > 0 && this.cache.size === 0)) {
      const tip = tipAfter(await commitHolding(this.store, head));
      this.cache.clear();
      this.durableTip = tip;
    }
    if (this.durableTip.position >= head) return;
    for await (const page of commitPages(this.store, this.durableTip.position)) {
      for (const commit of page) this.follow(commit);
      if (this.durableTip.position >= head) return;
    }
  }

  close(): Promise<void> {
    return this.snapshotter.saveDue();
  }

  private follow(commit: Commit): void {
    const tip = tipAfter(commit);
    const changed = new Map<string, StreamState>();
    commit.events.forEach((body, offset) => {
      const event = this.codec.decode(body);
      for (const stream of event.streams) {
        const before = changed.get(stream) ?? this.cache.peek(stream);
        if (before) changed.set(stream, evolved(before, event, commit.first + offset, tip.recordedAt));
      }
    });
    for (const [stream, state] of changed) this.cache.set(stream, state);
    this.durableTip = tip;
  }

  private keep(state: StreamState): void {
    if (state.aggregate.uncached && !state.aggregate.cachedIf?.(state.state)) this.cache.delete(state.stream);
    else this.cache.set(state.stream, state);
    this.snapshotter.consider(state);
  }
}
