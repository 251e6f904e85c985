import type { Aggregate, Budget, DomainEvent, EventFamily, Instant, Result } from '@daybook/kernel';
import type { EventView } from './event-view';

/** A handler's view of the book: every command decided before it, and its own events as it records them. */
export interface Session {
  /** The same for a whole commit, whose `recordedAt` it becomes. */
  readonly now: Instant;

  /** The work that this commit may still do. */
  readonly budget: Budget;

  /** The bytes that this commit can still take. Work that can be left for a later commit stops in time. */
  readonly bytesLeft: number;

  /** What recording these events would take of `bytesLeft`, at most. */
  bytesOf<Event extends DomainEvent>(family: EventFamily<Event>, events: readonly Event[]): number;

  /** Whether a commit of their own, of whichever command, could hold these events and keep this answer for a key. */
  fitsAlone<Event extends DomainEvent>(
    family: EventFamily<Event>,
    events: readonly Event[],
    answer: unknown,
  ): boolean;

  /** The aggregate's `initial` state if the stream has no events. */
  load<State>(aggregate: Aggregate<State>, id: string): Promise<State>;

  /** The number of events in the stream. */
  versionOf(aggregate: Aggregate, id: string): Promise<number>;

  /**
   * Durable events, oldest first and a page at a time; not those that are only decided. It is for what an older release
   * recorded in no aggregate, and the book's other commands wait for it. Spend for each page.
   */
  pastEvents(filter: { readonly stream?: string; readonly type?: string }): AsyncIterable<EventView[]>;

  /**
   * For work that time has piled up, and that can be neither refused nor left. `slice` does some, keeps it outside the
   * session and tells whether that was all. If not, others go first while it is called again, and the command starts anew.
   */
  catchUp(slice: () => boolean): void;

  /** Refuses with `VERSION_CONFLICT` unless nothing is expected or the stream has that many events. */
  expectVersion(aggregate: Aggregate, id: string, expected: number | undefined): Promise<Result<undefined>>;

  /** A UUIDv7. The streams that the given aggregates have for it are known to be empty, and are not looked up. */
  newId(...aggregates: Aggregate[]): string;

  /** The caller's id if its stream never had an event (else `ALREADY_EXISTS`), or a new id. */
  claimId(aggregate: Aggregate, id: string | undefined): Promise<Result<string>>;

  /** Adds events to the commit and evolves their streams. All of it is dropped if the command is refused. */
  record<Event extends DomainEvent>(family: EventFamily<Event>, events: readonly Event[]): Promise<void>;
}
