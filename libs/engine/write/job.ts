import type { Need } from '@daybook/contract';
import type { Problem, Result } from '@daybook/kernel';
import type { UnitOfWork } from './unit-of-work';
import type { Pin } from './working-set';

/** What becomes one commit, or none. `decide` is run again if it gives way, or if another process writes first. */
export interface Work<Value> {
  readonly actor: string;
  readonly correlationId: string | undefined;
  /** The number of commands in it. */
  readonly weight: number;
  /** The work of one lane is decided in order. By default, the actor. */
  readonly lane?: string | object | undefined;
  /** Streams to fetch before its turn. */
  readonly needs?: readonly Need[];
  decide(unit: UnitOfWork): Promise<Result<Value>>;
}

export interface Committed<Value> {
  readonly value: Value;
  /** Of the commit's last event. Where nothing was written, of what the answer rests on. */
  readonly position: number;
}

/** Work from its arrival to its answer. */
export interface Job {
  readonly work: Work<unknown>;
  readonly answer: (result: Result<Committed<unknown>>) => void;
  /** What was loaded for it, so that no second try has to load it again. */
  readonly pins: Pin[];
  /** It is known to take long, and lets light jobs go first. */
  isHeavy: boolean;
  /** It waits for a read, and so does the rest of its lane. */
  isParked: boolean;
  /** The engine has caught up with the log this many times since the job arrived. */
  conflicts: number;
  readFailure: Problem | undefined;
}
