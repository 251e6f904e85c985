import { type EventStore, nextTurn, parseHeader, readEventPage, type Snapshot } from '@daybook/event-store';
import type { Aggregate } from '@daybook/kernel';
import type { EventCodec } from './event-codec';
import { restore } from './snapshots';
import { emptyStream, evolved, type StreamState } from './stream-state';

/** A replay is done in parts of a few milliseconds. */
const PART = { limit: 200, maxBytes: 128 * 1024 };
const SMALL_SNAPSHOT_BYTES = 16 * 1024;

export interface Replay<State> {
  readonly aggregate: Aggregate<State>;
  readonly stream: string;
  readonly upTo: number;
  /** Set where a decision rests on the result. */
  readonly freshAs?: number;
  /** Used only if it is no later than `upTo`. */
  readonly snapshot: Snapshot | undefined;
  /** Awaited before each part but a small first one. */
  readonly pause?: () => Promise<void>;
}

export async function replay<State>(
  store: EventStore,
  codec: EventCodec,
  { aggregate, stream, upTo, freshAs, snapshot, pause = nextTurn }: Replay<State>,
): Promise<StreamState<State>> {
  let current = emptyStream(aggregate, stream);
  if (snapshot && snapshot.position <= upTo) {
    if (snapshot.content.length > SMALL_SNAPSHOT_BYTES) await pause();
    current = (await restore(aggregate, snapshot)) ?? current;
  }
  for (;;) {
    const filter = { stream, after: current.position, upTo, freshAs, ...PART };
    const { events, isFull } = await readEventPage(store, filter);
    for (const { header, body, position } of events)
      current = evolved(current, codec.decode(body), position, parseHeader(header).recordedAt);
    if (!isFull) return current;
    await pause();
  }
}
