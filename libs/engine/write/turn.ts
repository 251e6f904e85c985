import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Session } from '@daybook/contract';
import { type Aggregate, Budget, invariant, present } from '@daybook/kernel';
import type { History } from '../history';
import { SLICE_MS } from './engine-options';
import type { Loader } from './loader';
import type { Receipt, ReceiptReader } from './receipts';
import type { StreamState } from './stream-state';
import type { Pin, WorkingSet } from './working-set';

/** A job that takes more steps than this is heavy. */
const LIGHT_STEPS = 5000;
/** What a read counts for in that. It is not spent, or the state of the cache would decide what is refused. */
const READ_STEPS = 500;
/** How long a heavy job may read from the store, and build on what it has read, while light ones wait. */
const READ_PATIENCE_MS = 200;
const RECEIPT_BYTES_PER_STEP = 256;

/** Ends a turn early. The job is decided from the start again, after `until` if it has to wait for something. */
export class GiveWay extends Error {
  constructor(readonly until?: () => Promise<void>) {
    super();
  }
}

export interface Surroundings {
  readonly workingSet: WorkingSet;
  readonly loader: Loader;
  readonly history: History;
  readonly receipts: ReceiptReader;
  readonly stopwatch: () => number;
}

/** One try at deciding a job: its budget, its reads from the store, and when it must let others go first. */
export class Turn extends Budget {
  private reads = 0;
  private firstReadAt: number | undefined;
  private sliceEnd: number;
  private isOver = false;

  constructor(
    private readonly job: { readonly isHeavy: boolean; readonly pins: Pin[] },
    /** Whether some light job waits for this one. */
    private readonly keepsWaiting: () => boolean,
    private readonly around: Surroundings,
  ) {
    super();
    this.sliceEnd = around.stopwatch() + SLICE_MS;
  }

  get isHeavy(): boolean {
    return this.spent + this.reads * READ_STEPS > LIGHT_STEPS;
  }

  get needsBreath(): boolean {
    return this.isHeavy && this.around.stopwatch() > this.sliceEnd;
  }

  override spend(steps = 1): void {
    super.spend(steps);
    if (!this.job.isHeavy && this.isHeavy && this.keepsWaiting()) throw new GiveWay();
  }

  /** Lets the event loop take requests, answer queries and land flushes. No other job is decided meanwhile. */
  async breathe(): Promise<void> {
    await yieldToEventLoop();
    this.sliceEnd = this.around.stopwatch() + SLICE_MS;
  }

  /** For a stream that is not in memory. Nothing staged touches it, so its durable state is its latest. */
  async load(aggregate: Aggregate, stream: string): Promise<StreamState> {
    invariant(!this.isOver, 'a session is not used after its command has ended');
    const { workingSet, loader, stopwatch } = this.around;
    const pin = workingSet.pin(aggregate, stream);
    this.job.pins.push(pin);
    const since = (this.firstReadAt ??= stopwatch());
    const isLoaded = await loader.quickly(pin);
    this.reads++;
    if (!isLoaded) throw new GiveWay(() => loader.slowly(pin));
    // What was loaded stays pinned, so the next turn gets further.
    if (stopwatch() - since > READ_PATIENCE_MS && this.keepsWaiting()) throw new GiveWay();
    return present(pin.state, `the state of ${stream}`);
  }

  receipt(id: string, position: number): Promise<Receipt> {
    return this.around.receipts.read(id, position, (bytes) =>
      this.spend(Math.ceil(bytes / RECEIPT_BYTES_PER_STEP)),
    );
  }

  pastEvents(filter: Parameters<Session['pastEvents']>[0]): ReturnType<Session['pastEvents']> {
    const upTo = this.around.workingSet.durable.position;
    return this.around.history.eventPages({ ...filter, after: 0, upTo, freshAs: upTo });
  }

  catchUp(slice: () => boolean): void {
    if (slice()) return;
    throw new GiveWay(async () => {
      do await yieldToEventLoop();
      while (!slice());
    });
  }

  end(): void {
    this.isOver = true;
  }
}
