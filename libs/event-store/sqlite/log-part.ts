import type { Commit } from '../commit';
import type { EventFilter, StoredEvent } from '../event-store';

export type EventRange = Pick<EventFilter, 'after' | 'stream' | 'type' | 'newestFirst'> & {
  readonly upTo: number;
};

/** A stretch of the log in one layout. It reads no further than it is iterated. */
export interface LogPart {
  /** 0 if the part is empty. */
  head(): number;
  /** From the commit that holds position `after + 1`. */
  commits(after: number): Iterable<Commit>;
  events(range: EventRange): Iterable<StoredEvent>;
  /** The position of the stream's last event up to `upTo`. */
  streamHead(stream: string, upTo: number): number | undefined;
}
