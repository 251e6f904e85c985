import { type Commit, commitPages, type EventStore, knownCommit, logShrank } from '@daybook/event-store';
import type { Aggregate, DomainEvent, Instant } from '@daybook/kernel';
import { LRUCache } from 'lru-cache';
import type { EventCodec } from './event-codec';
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

/** Keeps a stream in memory and up to date for the jobs that need it, whatever the cache does. */
export interface Pin {
  readonly aggregate: Aggregate;
  readonly stream: string;
  holders: number;
  /** Its durable state, once that is known. */
  state: StreamState | undefined;
  /** Until then, what other processes write to it: a load that is under way may be too early for these. */
  missed: [event: DomainEvent, position: number, recordedAt: Instant][];
}

/**
 * The aggregates in memory, in two layers: what is durable, in a bounded cache or pinned, and over it what is
 * decided but not yet flushed.
 */
export class WorkingSet {
  private readonly cache: LRUCache<string, StreamState>;
  private readonly pins = new Map<string, Pin>();
  private changes: Change[] = [];
  private staged = new Map<string, StreamState>();
  private readonly snapshotter: Snapshotter;
  private durableTip = tipAfter(undefined);
  /** The events up to here were never followed, so a load from before is of no use. */
  private skippedTo = 0;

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
    return this.staged.get(stream) ?? this.cache.get(stream) ?? this.pins.get(stream)?.state;
  }

  /** Pin a stream before loading it, and `unpin` it in the end. */
  pin(aggregate: Aggregate, stream: string): Pin {
    let pin = this.pins.get(stream);
    if (!pin) {
      pin = { aggregate, stream, holders: 0, state: this.cache.peek(stream), missed: [] };
      this.pins.set(stream, pin);
    }
    pin.holders++;
    return pin;
  }

  unpin(pin: Pin): void {
    if (--pin.holders > 0) return;
    this.pins.delete(pin.stream);
    // The Map's former tables still point to the pin, and would keep a receipt alive until a full collection.
    pin.state = undefined;
  }

  /** Takes a pinned stream as it stood at `upTo`, a position that was durable while the pin was held. */
  loaded(pin: Pin, state: StreamState, upTo: number): void {
    if (pin.state || pin.holders === 0 || upTo < this.skippedTo) return;
    const later = pin.missed.splice(0).filter(([, position]) => position > upTo);
    const current = later.reduce((before, missed) => evolved(before, ...missed), state);
    this.keep(current);
    this.snapshotter.consider(current);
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
      for (const state of streams) {
        this.keep(state);
        this.snapshotter.consider(state);
      }
    }
    // A Map that is deleted from all the time keeps its past entries alive until a full collection.
    this.discardStaged();
    for (const change of rest) this.stage(change);
  }

  discardStaged(): void {
    this.changes = [];
    this.staged = new Map();
  }

  /** Brings memory up to what other processes have written. Nothing may be staged. */
  async catchUp(): Promise<void> {
    const head = await this.store.head();
    const behind = head - this.durableTip.position;
    if (behind < 0) throw logShrank(head, this.durableTip.position);
    if (behind > MAX_CATCH_UP_EVENTS || (behind > 0 && this.cache.size === 0))
      this.skipTo(tipAfter(await knownCommit(this.store, head)));
    if (this.durableTip.position >= head) return;
    for await (const page of commitPages(this.store, this.durableTip.position)) {
      for (const commit of page) this.follow(commit);
      if (this.durableTip.position >= head) return;
    }
    throw logShrank(this.durableTip.position, head);
  }

  close(): Promise<void> {
    return this.snapshotter.saveDue();
  }

  private skipTo(tip: Tip): void {
    this.cache.clear();
    for (const pin of this.pins.values()) [pin.state, pin.missed] = [undefined, []];
    this.durableTip = tip;
    this.skippedTo = tip.position;
  }

  private follow(commit: Commit): void {
    const tip = tipAfter(commit);
    const events = commit.events.map((body) => this.codec.decode(body));
    const changed = new Map<string, StreamState>();
    events.forEach((event, offset) => {
      const position = commit.first + offset;
      for (const stream of event.streams) {
        const pin = this.pins.get(stream);
        const before = changed.get(stream) ?? this.cache.peek(stream) ?? pin?.state;
        if (before) changed.set(stream, evolved(before, event, position, tip.recordedAt));
        else pin?.missed.push([event, position, tip.recordedAt]);
      }
    });
    for (const state of changed.values()) this.keep(state);
    this.durableTip = tip;
  }

  private keep(current: StreamState): void {
    const { aggregate, stream, state } = current;
    const pin = this.pins.get(stream);
    if (pin) pin.state = current;
    if (aggregate.uncached && !aggregate.cachedIf?.(state)) this.cache.delete(stream);
    else this.cache.set(stream, current);
  }
}
