import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type EventStore, nextTurn } from '@daybook/event-store';
import { SLICE_MS } from './engine-options';
import type { EventCodec } from './event-codec';
import { IdempotencyKey, type ReceiptReader } from './receipts';
import { replay } from './replay';
import { emptyStream } from './stream-state';
import type { Pin, WorkingSet } from './working-set';

const STREAMS_PER_LOOK_UP = 2000;
const PARALLEL_READS = 16;

/** A load found that another process has written. */
export class LogHasMoved extends Error {}

/** A quick load was given up, since it would keep the queue waiting. */
class LongLoad extends Error {}

interface LookUp {
  readonly pins: Set<Pin>;
  /** Settles when the streams that have no events are known, with the loads of the others. */
  readonly loads: Promise<Map<Pin, Promise<unknown>>>;
}

/** Fills pins from the log. Only `quickly` is awaited by a decision; the rest runs beside the queue. */
export class Loader {
  private nextLookUp: LookUp | undefined;
  private readonly longLoads = new Map<Pin, Promise<void>>();
  /** Reads wait in one of these lines, which bounds how many run at once. */
  private readonly lines = Array.from({ length: PARALLEL_READS }, (): Promise<unknown> => Promise.resolve());
  private reads = 0;
  private sliceEnd = 0;

  constructor(
    private readonly store: EventStore,
    private readonly codec: EventCodec,
    private readonly workingSet: WorkingSet,
    private readonly receipts: ReceiptReader,
    private readonly stopwatch: () => number,
  ) {}

  /** False if the stream is too long for that. */
  async quickly(pin: Pin): Promise<boolean> {
    try {
      if (pin.aggregate === IdempotencyKey) await this.readHeads([pin]);
      else await this.load(pin, () => Promise.reject(new LongLoad()));
      return true;
    } catch (error) {
      if (error instanceof LongLoad) return false;
      throw error;
    }
  }

  /** In parts, and once for all who wait. */
  slowly(pin: Pin): Promise<void> {
    let load = this.longLoads.get(pin);
    if (!load) {
      load = this.load(pin, nextTurn).finally(() => this.longLoads.delete(pin));
      this.longLoads.set(pin, load);
    }
    return load;
  }

  /** All that is asked for in one turn of the event loop shares a look-up. Long streams are left for later. */
  async prefetch(pins: readonly Pin[]): Promise<void> {
    if (this.nextLookUp && this.nextLookUp.pins.size >= STREAMS_PER_LOOK_UP) this.nextLookUp = undefined;
    const lookUp = (this.nextLookUp ??= this.planLookUp());
    for (const pin of pins) lookUp.pins.add(pin);
    const loads = await lookUp.loads;
    if (loads.size > 0) await Promise.all(pins.flatMap((pin) => loads.get(pin) ?? []));
  }

  private planLookUp(): LookUp {
    const pins = new Set<Pin>();
    const run = async (): LookUp['loads'] => {
      await yieldToEventLoop();
      if (this.nextLookUp?.pins === pins) this.nextLookUp = undefined;
      const loads = new Map<Pin, Promise<unknown>>();
      for (const [pin, position] of await this.readHeads([...pins])) {
        const isKey = pin.aggregate === IdempotencyKey;
        loads.set(
          pin,
          this.inLine(() => (isKey ? this.receipts.prefetch(position) : this.quickly(pin))),
        );
      }
      return loads;
    };
    return { pins, loads: run() };
  }

  /** Fills the pins of keys and of empty streams. Returns those that have events, with their last positions. */
  private async readHeads(pins: readonly Pin[]): Promise<[Pin, number][]> {
    const upTo = this.workingSet.durable.position;
    const used: [Pin, number][] = [];
    for (let start = 0; start < pins.length; start += STREAMS_PER_LOOK_UP) {
      const some = pins.slice(start, start + STREAMS_PER_LOOK_UP);
      const heads = await this.store.streamHeads(
        some.map(({ stream }) => stream),
        upTo,
      );
      for (const pin of some) {
        const [empty, position] = [emptyStream(pin.aggregate, pin.stream), heads.get(pin.stream)];
        if (position !== undefined) used.push([pin, position]);
        if (position === undefined) this.workingSet.loaded(pin, empty, upTo);
        else if (pin.aggregate === IdempotencyKey)
          this.workingSet.loaded(pin, { ...empty, version: 1, position }, upTo);
      }
    }
    return used;
  }

  private async load(pin: Pin, pause: () => Promise<void>): Promise<void> {
    if (pin.state) return;
    const { aggregate, stream } = pin;
    const snapshot = aggregate.snapshot && (await this.store.loadSnapshot(stream));
    const upTo = this.workingSet.durable.position;
    if (snapshot && snapshot.position > upTo && (await this.store.head()) >= snapshot.position)
      throw new LogHasMoved();
    this.workingSet.loaded(
      pin,
      await replay(this.store, this.codec, { aggregate, stream, upTo, freshAs: upTo, snapshot, pause }),
      upTo,
    );
  }

  private inLine(read: () => Promise<unknown>): Promise<unknown> {
    const line = this.reads++ % PARALLEL_READS;
    // A failure passes down the line, so that an outage costs one timeout and not one for each read.
    const done = Promise.resolve(this.lines[line]).then(async () => {
      if (this.stopwatch() > this.sliceEnd) {
        await nextTurn();
        this.sliceEnd = this.stopwatch() + SLICE_MS;
      }
      return read();
    });
    this.lines[line] = done;
    done.catch(() => {
      if (this.lines[line] === done) this.lines[line] = Promise.resolve();
    });
    return done;
  }
}
