import type { Instant } from './time';

/** A fact in the log. `data` is plain JSON. */
export interface DomainEvent<Type extends string = string, Data extends object = object> {
  readonly type: Type;
  readonly data: Data;
}

/** Turns the data of one schema version into that of the next. */
export type Upcaster = (data: object) => object;

/** The state of one stream, as a pure fold. `evolve` returns a new state and leaves the old one usable. */
export interface Aggregate<State = unknown, Event extends DomainEvent = DomainEvent> {
  /** The stream of an id is named `{category}-{id}`. A category has no hyphen. */
  readonly category: string;
  readonly initial: State;
  evolve(state: State, event: Event, recordedAt: Instant): State;
  /** Set for short streams that are seldom read again, so that they do not push others out of the cache. */
  readonly uncached?: boolean;
  /** Caches an `uncached` aggregate all the same, such as one that is too large to load again for each command. */
  cachedIf?(state: State): boolean;
  /** About how many small records the state holds; 1 if left out. Bounds the cache and spaces the snapshots. */
  weigh?(state: State): number;
  /** Needed by any aggregate whose stream has no bound. */
  readonly snapshot?: SnapshotFormat<State>;
}

/** A state as a sequence of small rows of JSON, so that a large one is written without stalling the server. */
export interface SnapshotFormat<State> {
  /** Raise it when the rows or `evolve` change: snapshots of another version are ignored. */
  readonly version: number;
  toRows(state: State): Iterable<unknown>;
  fromRows(rows: readonly unknown[]): State;
  /** Lets a large state be read in slices: `fromRows` then gets the first, and this each later one, in order. */
  withRows?(state: State, rows: readonly unknown[]): State;
}

export type StreamRef = readonly [aggregate: Aggregate, id: string];

/** The events of one module. */
export interface EventFamily<Event extends DomainEvent = DomainEvent> {
  /** Every event type, with its upcasters from version 1 on. Its schema version is their number plus one. */
  readonly types: Readonly<Record<Event['type'], readonly Upcaster[]>>;
  /** The streams that list an event. Each of their aggregates evolves by it. */
  streamsOf(event: Event): readonly StreamRef[];
}

export function streamName(aggregate: Pick<Aggregate, 'category'>, id: string): string {
  return `${aggregate.category}-${id}`;
}
