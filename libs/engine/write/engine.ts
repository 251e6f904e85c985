import { EventEmitter, once } from 'node:events';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { problemOf, type Session } from '@daybook/contract';
import { type EventStore, storeUnavailable } from '@daybook/event-store';
import { fail, ok, type Problem, refuse, type Result, streamName } from '@daybook/kernel';
import { History } from '../history';
import { Decider, type Decision } from './decider';
import { type EngineOptions, SLICE_MS } from './engine-options';
import type { EventCodec } from './event-codec';
import { flush, type FlushOutcome } from './flush';
import type { Committed, Job, Work } from './job';
import { Loader, LogHasMoved } from './loader';
import { Queue } from './queue';
import { ReceiptReader } from './receipts';
import { GiveWay } from './turn';
import { WorkingSet } from './working-set';

/** A batch of more commands than this is heavy from the start. */
const LIGHT_COMMANDS = 20;
/** Fewer jobs than this are not worth a flush of their own while more are being decided. */
const LEAST_EARLY_GROUP = 8;
const MAX_CONFLICTS = 200;

/** The group that is being flushed. */
interface Flight {
  readonly group: Decision[];
  /** It waits here until no job is being decided. */
  setback?: Exclude<FlushOutcome, 'appended'>;
}

interface EngineEvents {
  /** A group became durable. */
  flushed: [group: { readonly position: number; readonly commits: number }];
  /** A flush, or catching up for one, failed. */
  failed: [problem: Problem];
  idle: [];
}

/**
 * The one write path. Jobs are decided one at a time against memory while the previous group is being flushed,
 * and each is answered, refusals too, only once the log has confirmed everything that it was decided after.
 */
export class Engine extends EventEmitter<EngineEvents> {
  private readonly queue = new Queue();
  private readonly workingSet: WorkingSet;
  private readonly loader: Loader;
  private readonly decider: Decider;
  private readonly stopwatch: () => number;

  private decided: Decision[] = [];
  private decidedSize = 0;
  private flight: Flight | undefined;
  /** After a heavy job, light ones go first for as long as it took. */
  private lightUntil = 0;
  private behind = false;
  private stepping = false;
  private closed = false;
  private load = 0;

  constructor(
    private readonly store: EventStore,
    codec: EventCodec,
    private readonly options: EngineOptions,
  ) {
    super();
    this.setMaxListeners(0);
    const stopwatch = (this.stopwatch = options.stopwatch ?? (() => performance.now()));
    const receipts = new ReceiptReader(store);
    const workingSet = (this.workingSet = new WorkingSet(store, codec, options.cacheSize));
    const loader = (this.loader = new Loader(store, codec, workingSet, receipts, stopwatch));
    const history = new History(store, codec, options.clock);
    this.decider = new Decider(this.queue, { workingSet, loader, history, receipts, stopwatch }, options);
  }

  /** Marks the book's format and finds the end of its log. Call it once, before any work. */
  async start(): Promise<this> {
    await this.store.markFormat();
    await this.workingSet.catchUp();
    return this;
  }

  /** The commands that are not answered yet. */
  get queued(): number {
    return this.load;
  }

  /** Whether this many more commands would be taken now. An idle engine takes any batch. */
  admit(weight: number): Result<undefined> {
    if (this.closed) return refuse('STORE_UNAVAILABLE', 'The server is shutting down.');
    return this.load > 0 && this.load + weight > this.options.queueLimit
      ? refuse('OVERLOADED', `The queue of ${this.options.queueLimit} commands is full. Try again shortly.`)
      : ok();
  }

  /** Takes the work whatever the load: ask `admit` first. Never rejects. */
  submit<Value>(work: Work<Value>): Promise<Result<Committed<Value>>> {
    return new Promise((resolve) => {
      const [answer, isHeavy] = [resolve as Job['answer'], work.weight > LIGHT_COMMANDS];
      const job: Job = {
        work,
        answer,
        pins: [],
        isHeavy,
        isParked: false,
        conflicts: 0,
        readFailure: undefined,
      };
      for (const [aggregate, id] of work.needs ?? []) {
        const stream = id === undefined ? undefined : streamName(aggregate, id);
        if (stream && !this.workingSet.peek(stream)) job.pins.push(this.workingSet.pin(aggregate, stream));
      }
      if (job.pins.length > 0) this.park(job, this.loader.prefetch(job.pins));
      this.load += work.weight;
      this.queue.add(job);
      // Even for a parked job: an embedded store answers the look-up before the step begins.
      this.planStep();
    });
  }

  /** Reads aggregates as they stand after every acknowledged write of any process, from the cache where it can. */
  async read<Value>(
    decide: (
      session: Pick<Session, 'now' | 'budget' | 'load' | 'versionOf' | 'catchUp'>,
    ) => Promise<Result<Value>>,
  ): Promise<Result<Value>> {
    const admitted = this.admit(1);
    if (!admitted.ok) return admitted;
    const work = { actor: '', correlationId: '', weight: 1, lane: {}, decide };
    return (await this.submit(work)).map(({ value }) => value);
  }

  /** Admits nothing more, and waits until all that was admitted is answered. */
  async close(): Promise<void> {
    this.closed = true;
    while (this.load > 0) await once(this, 'idle');
    await this.workingSet.close();
  }

  private wake(): void {
    const mustRecover = this.flight ? this.flight.setback !== undefined : this.behind;
    if (mustRecover || this.nextJob()) this.planStep();
  }

  /** Steps start from the event loop's check phase, so that requests that arrived together share a flush. */
  private planStep(): void {
    if (this.stepping) return;
    this.stepping = true;
    setImmediate(() => {
      void this.step().finally(() => {
        this.stepping = false;
        if (this.load === 0) this.emit('idle');
        this.wake();
      });
    });
  }

  private async step(): Promise<void> {
    if (this.flight?.setback) this.recover(this.flight.group, this.flight.setback);
    if (this.behind && !this.flight) await this.catchUp();
    // A light job that came during the last heavy one may still be a turn of the event loop away.
    if (this.nextJob()?.isHeavy) await yieldToEventLoop();
    const sliceEnd = this.stopwatch() + SLICE_MS;
    for (let job = this.nextJob(); job; job = this.nextJob()) {
      const started = this.stopwatch();
      await this.decide(job);
      const ended = this.stopwatch();
      if (job.isHeavy) this.lightUntil = ended + (ended - started);
      // Else clients that wait for their answers end up in one group, and this thread and the disk work by turns.
      if (this.decided.length >= Math.max(this.load / 2, LEAST_EARLY_GROUP)) this.launch();
      if (ended > sliceEnd) break;
    }
    this.launch();
  }

  private nextJob(): Job | undefined {
    if (this.behind || this.flight?.setback || this.decidedSize >= this.store.maxAppendSize) return undefined;
    const [light, heavy] = [this.queue.next('light'), this.queue.next('heavy')];
    if (!heavy) return light;
    if (this.stopwatch() >= this.lightUntil) return heavy;
    const isLight = ({ job }: Decision): boolean => !job.isHeavy;
    return light ?? (this.decided.some(isLight) || this.flight?.group.some(isLight) ? undefined : heavy);
  }

  private async decide(job: Job): Promise<void> {
    let decision: Decision;
    try {
      decision = job.readFailure ? { job, result: fail(job.readFailure) } : await this.decider.decide(job);
    } catch (error) {
      const problem = this.interrupted(job, error);
      if (!problem) return this.queue.requeue(job);
      decision = { job, result: fail(problem) };
    }
    this.queue.remove(job);
    if (decision.sealed) this.workingSet.stage(decision.sealed);
    this.decided.push(decision);
    this.decidedSize += decision.sealed?.size ?? 0;
  }

  private park(job: Job, until: Promise<void>): void {
    const resume = (): void => {
      job.isParked = false;
      this.queue.requeue(job);
      this.wake();
    };
    job.isParked = true;
    until.then(resume, (error: unknown) => {
      job.readFailure = this.interrupted(job, error) ?? job.readFailure;
      resume();
    });
  }

  /** The problem that answers the job; undefined if the job is to wait. */
  private interrupted(job: Job, error: unknown): Problem | undefined {
    if (error instanceof GiveWay) {
      if (error.until) this.park(job, error.until());
      return undefined;
    }
    const problem = error instanceof LogHasMoved ? undefined : problemOf(error);
    if (problem && problem.code !== 'STORE_UNAVAILABLE') return problem;
    // Catching up tries the store once for the whole queue, rather than letting each job wait for its own timeout.
    this.behind = true;
    job.readFailure = problem;
    return undefined;
  }

  private launch(): void {
    if (this.flight || this.behind || this.decided.length === 0) return;
    let size = 0;
    const overflow = this.decided.findIndex(
      ({ sealed }) => (size += sealed?.size ?? 0) > this.store.maxAppendSize,
    );
    const group = this.decided.splice(0, overflow < 0 ? this.decided.length : Math.max(overflow, 1));
    for (const { sealed } of group) this.decidedSize -= sealed?.size ?? 0;

    const commits = group.flatMap(({ sealed }) => sealed?.commit ?? []);
    // An answer that writes nothing need only have seen the log as it was at some moment since its job arrived.
    const freshEnough = commits.length === 0 && group.every(({ job }) => job.conflicts > 0);
    const flight: Flight = { group };
    this.flight = flight;
    void flush(this.store, this.workingSet.durable.position, commits, this.options.backOff).then(
      (outcome) => {
        if (outcome === 'appended' || (outcome === 'conflict' && freshEnough))
          this.land(group, commits.length);
        else flight.setback = outcome;
        this.wake();
      },
    );
  }

  /** Safe while a job is being decided: what was staged becomes durable, and no state changes by that. */
  private land(group: Decision[], commits: number): void {
    this.flight = undefined;
    this.workingSet.settle(commits);
    // What was decided meanwhile goes first, so that the disk does not wait for the answers below.
    this.launch();
    for (const { job, result } of group) this.finish(job, result);
    if (commits > 0) this.emit('flushed', { position: this.workingSet.durable.position, commits });
    if (this.load === 0) this.emit('idle');
  }

  private recover(group: Decision[], setback: NonNullable<Flight['setback']>): void {
    this.flight = undefined;
    if (setback === 'conflict') {
      this.decided = [...group, ...this.decided];
      this.behind = true;
      return;
    }
    const unconfirmed =
      setback.code === 'OUTCOME_UNKNOWN' ? storeUnavailable('it gave no answer').problem : setback;
    for (const { job, sealed } of group) this.finish(job, fail(sealed ? setback : unconfirmed));
    this.rewind();
    this.emit('failed', setback);
  }

  /** Forgets every decision that is not durable, and puts its job back in front of the queue. */
  private rewind(): void {
    this.queue.putBack(this.decided.map(({ job }) => job));
    this.decided = [];
    this.decidedSize = 0;
    this.workingSet.discardStaged();
  }

  private async catchUp(): Promise<void> {
    this.rewind();
    const arrived = this.queue.jobs;
    const conflicts = arrived[0]?.conflicts ?? 0;
    let problem: Problem | undefined;
    try {
      if (conflicts > 0) await this.options.backOff(conflicts);
      await this.workingSet.catchUp();
    } catch (error) {
      problem = problemOf(error);
      this.emit('failed', problem);
    }
    for (const job of arrived) {
      if (++job.conflicts <= MAX_CONFLICTS && !problem) continue;
      this.queue.remove(job);
      this.finish(
        job,
        problem
          ? fail(problem)
          : refuse('OVERLOADED', 'Other servers kept writing first. Try again shortly.'),
      );
    }
    this.behind = false;
  }

  private finish(job: Job, result: Result<Committed<unknown>>): void {
    this.load -= job.work.weight;
    for (const pin of job.pins) this.workingSet.unpin(pin);
    job.answer(result);
  }
}
