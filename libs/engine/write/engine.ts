import { EventEmitter, once } from 'node:events';
import { problemOf, type Session } from '@daybook/contract';
import { type EventStore, storeUnavailable } from '@daybook/event-store';
import { fail, ok, type Problem, refuse, type Result } from '@daybook/kernel';
import { type Committed, Decider, type Verdict, type Work } from './decider';
import type { EngineOptions } from './engine-options';
import type { EventCodec } from './event-codec';
import { flush, type FlushOutcome } from './flush';
import { ReceiptReader } from './receipts';
import { LogHasMoved, WorkingSet } from './working-set';

/** Commands decided before other work gets its turn on the thread. */
const COMMANDS_PER_STEP = 256;
const MAX_CONFLICTS = 200;

interface Job {
  readonly work: Work<unknown>;
  readonly answer: (result: Result<Committed<unknown>>) => void;
  /** The engine has caught up with the log this many times since the job arrived. */
  conflicts: number;
  readFailure?: Problem;
}

interface Decision extends Verdict {
  readonly job: Job;
}

/** The group that is being flushed. */
interface Flight {
  readonly group: Decision[];
  outcome?: FlushOutcome;
}

interface EngineEvents {
  /** A group became durable. */
  flushed: [group: { readonly position: number; readonly commits: number }];
  /** A flush, or catching up for one, failed. */
  failed: [problem: Problem];
  idle: [];
}

/**
 * The one write path. Jobs are decided in order against memory while the previous group is being flushed,
 * and each is answered, refusals too, only once the log has confirmed everything that it was decided after.
 */
export class Engine extends EventEmitter<EngineEvents> {
  private readonly workingSet: WorkingSet;
  private readonly decider: Decider;

  private waiting: Job[] = [];
  private decided: Decision[] = [];
  private decidedSize = 0;
  private flight: Flight | undefined;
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
    this.workingSet = new WorkingSet(store, codec, options.cacheSize);
    this.decider = new Decider(this.workingSet, new ReceiptReader(store), options);
  }

  /** Finds the end of the log. Call it once, before any work. */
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
    return new Promise((answer) => {
      this.load += work.weight;
      this.waiting.push({ work, answer: answer as Job['answer'], conflicts: 0 });
      this.wake();
    });
  }

  /** Reads aggregates as they stand after every acknowledged write of any process, from the cache where it can. */
  async read<Value>(
    decide: (session: Pick<Session, 'now' | 'budget' | 'load' | 'versionOf'>) => Promise<Result<Value>>,
  ): Promise<Result<Value>> {
    const admitted = this.admit(1);
    if (!admitted.ok) return admitted;
    return (await this.submit({ actor: '', correlationId: '', weight: 1, decide })).map(({ value }) => value);
  }

  /** Admits nothing more, and waits until all that was admitted is answered. */
  async close(): Promise<void> {
    this.closed = true;
    while (this.load > 0) await once(this, 'idle');
    await this.workingSet.close();
  }

  /** Steps start from the event loop's check phase, so that requests that arrived together share a flush. */
  private wake(): void {
    const canLand = this.flight ? this.flight.outcome !== undefined : this.behind || this.decided.length > 0;
    if (this.stepping || !(canLand || this.canDecide())) return;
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
    if (this.flight?.outcome) this.land(this.flight.group, this.flight.outcome);
    if (this.behind && !this.flight) await this.catchUp();
    // What was decided during the last flush goes first, so that the disk does not wait for the decisions below.
    if (this.decidedSize > 0) this.launch();
    await this.decideSome();
    this.launch();
  }

  private canDecide(): boolean {
    return this.waiting.length > 0 && !this.behind && this.decidedSize < this.store.maxAppendSize;
  }

  private async decideSome(): Promise<void> {
    let taken = 0;
    let commands = 0;
    for (
      let job = this.waiting[0];
      job && commands < COMMANDS_PER_STEP && this.canDecide();
      job = this.waiting[taken]
    ) {
      const decision = await this.decide(job);
      if (!decision) break;
      if (decision.sealed) this.workingSet.stage(decision.sealed);
      this.decided.push(decision);
      this.decidedSize += decision.sealed?.size ?? 0;
      commands += job.work.weight;
      taken++;
    }
    this.waiting.splice(0, taken);
  }

  /** Undefined if the job must wait until the engine has caught up. */
  private async decide(job: Job): Promise<Decision | undefined> {
    if (job.readFailure) return { job, result: fail(job.readFailure) };
    try {
      const { result, sealed } = await this.decider.decide(job.work);
      return { job, result, sealed };
    } catch (error) {
      const problem = error instanceof LogHasMoved ? undefined : problemOf(error);
      if (problem && problem.code !== 'STORE_UNAVAILABLE') return { job, result: fail(problem) };
      // Catching up tries the store once for the whole queue, rather than letting each job wait for its own timeout.
      this.behind = true;
      job.readFailure = problem;
      return undefined;
    }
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
        flight.outcome = freshEnough && outcome === 'conflict' ? 'appended' : outcome;
        this.wake();
      },
    );
  }

  private land(group: Decision[], outcome: FlushOutcome): void {
    this.flight = undefined;
    if (outcome === 'conflict') {
      this.decided = [...group, ...this.decided];
      this.behind = true;
    } else if (outcome === 'appended') {
      const commits = group.flatMap(({ sealed }) => sealed ?? []);
      this.workingSet.settle(commits.length);
      for (const { job, result } of group) this.finish(job, result);
      if (commits.length > 0)
        this.emit('flushed', { position: this.workingSet.durable.position, commits: commits.length });
    } else {
      const unconfirmed =
        outcome.code === 'OUTCOME_UNKNOWN' ? storeUnavailable('it gave no answer').problem : outcome;
      for (const { job, sealed } of group) this.finish(job, fail(sealed ? outcome : unconfirmed));
      this.rewind();
      this.emit('failed', outcome);
    }
  }

  /** Forgets every decision that is not durable, and puts its job back in front of the queue. */
  private rewind(): void {
    this.waiting = [...this.decided.map(({ job }) => job), ...this.waiting];
    this.decided = [];
    this.decidedSize = 0;
    this.workingSet.discardStaged();
  }

  private async catchUp(): Promise<void> {
    this.rewind();
    const arrived = [...this.waiting];
    const conflicts = arrived[0]?.conflicts ?? 0;
    let problem: Problem | undefined;
    try {
      if (conflicts > 0) await this.options.backOff(conflicts);
      await this.workingSet.catchUp();
    } catch (error) {
      problem = problemOf(error);
      this.emit('failed', problem);
    }
    for (const job of arrived) job.conflicts++;
    const givenUp = problem ? arrived : arrived.filter((job) => job.conflicts > MAX_CONFLICTS);
    // Older jobs stand first and have the most conflicts, so those given up are the front of the queue.
    for (const job of this.waiting.splice(0, givenUp.length)) {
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
    job.answer(result);
  }
}
