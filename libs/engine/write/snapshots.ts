import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { type EventStore, nextTurn, type Snapshot } from '@daybook/event-store';
import { type Aggregate, messageOf, present, type SnapshotFormat } from '@daybook/kernel';
import { Logger } from '@nestjs/common';
import { type StreamState, weightOf } from './stream-state';

const MIN_EVENTS_BETWEEN = 500;
const SAVE_DELAY_MS = 1000;
const ROWS_PER_SLICE = 2000;
const MAX_WAITING = 1000;

interface Preamble {
  readonly format: number;
  readonly version: number;
}

const logger = new Logger('Snapshots');

/** Saves snapshots in the background. One that is lost costs only a longer load. */
export class Snapshotter {
  private readonly due = new Map<string, StreamState>();
  private timer: NodeJS.Timeout | undefined;
  private saving = Promise.resolve();

  constructor(private readonly store: EventStore) {}

  /** Takes a durable state. A larger one is saved less often, so that the cost for each event stays the same. */
  consider(current: StreamState): void {
    const eventsSince = current.version - current.lastSnapshot.version;
    if (
      !current.aggregate.snapshot ||
      eventsSince < MIN_EVENTS_BETWEEN ||
      eventsSince < weightOf(current) / 2
    )
      return;
    if (this.due.size >= MAX_WAITING && !this.due.has(current.stream)) return;
    this.due.set(current.stream, current);
    this.timer ??= setTimeout(() => void this.saveDue(), SAVE_DELAY_MS).unref();
  }

  saveDue(): Promise<void> {
    clearTimeout(this.timer);
    return (this.saving = this.saving.then(async () => {
      const states = [...this.due.values()];
      this.due.clear();
      this.timer = undefined;
      for (const { lastSnapshot, version } of states) lastSnapshot.version = version;
      try {
        const snapshots: Snapshot[] = [];
        for (const state of states) snapshots.push(await encode(state));
        if (snapshots.length > 0) await this.store.saveSnapshots(snapshots);
      } catch (error) {
        logger.warn(`Snapshots were not saved: ${messageOf(error)}`);
      }
    }));
  }
}

/** Gzipped lines of JSON: a preamble, then slices of rows. States are immutable, so commands go on meanwhile. */
async function encode({ stream, aggregate, state, version, position }: StreamState): Promise<Snapshot> {
  const format = present(aggregate.snapshot, 'a snapshot format');
  const lines = [JSON.stringify({ format: format.version, version } satisfies Preamble)];
  let slice: unknown[] = [];
  for (const row of format.toRows(state)) {
    if (slice.push(row) < ROWS_PER_SLICE) continue;
    lines.push(JSON.stringify(slice));
    slice = [];
    await yieldToEventLoop();
  }
  lines.push(JSON.stringify(slice));
  return { stream, position, content: await promisify(gzip)(lines.join('\n'), { level: 1 }) };
}

/** Undefined if the snapshot is of another version or damaged: the events are then read instead. */
export async function restore<State>(
  aggregate: Aggregate<State>,
  { stream, position, content }: Snapshot,
): Promise<StreamState<State> | undefined> {
  try {
    const [preamble, ...slices] = linesOf(await promisify(gunzip)(content));
    const { format, version } = JSON.parse(String(preamble)) as Preamble;
    if (format !== aggregate.snapshot?.version) return undefined;
    const state = await stateFrom(aggregate.snapshot, slices);
    return { stream, aggregate, state, version, position, lastSnapshot: { version } };
  } catch (error) {
    logger.warn(`The snapshot of ${stream} is ignored: ${messageOf(error)}`);
    return undefined;
  }
}

function* linesOf(text: Buffer): Generator<Buffer> {
  for (let start = 0; start < text.length;) {
    const feed = text.indexOf('\n', start);
    const end = feed < 0 ? text.length : feed;
    yield text.subarray(start, end);
    start = end + 1;
  }
}

async function stateFrom<State>(
  format: SnapshotFormat<State>,
  [first, ...later]: readonly Buffer[],
): Promise<State> {
  const rowsOf = (slice: Buffer | undefined): unknown[] => JSON.parse(String(slice)) as unknown[];
  const withRows = format.withRows?.bind(format);
  if (!withRows) return format.fromRows([first, ...later].flatMap(rowsOf));
  let state = format.fromRows(rowsOf(first));
  for (const slice of later) {
    await nextTurn();
    state = withRows(state, rowsOf(slice));
  }
  return state;
}
