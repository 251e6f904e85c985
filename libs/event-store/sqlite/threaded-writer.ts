import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type Problem, ProblemError } from '@daybook/kernel';
import type { IndexedCommit } from '../commit';
import { outcomeUnknown } from '../errors';
import type { Snapshot } from '../event-store';
import { flattened } from './flat-commits';
import type { Writer } from './log-writer';

export interface WriterCall {
  readonly id: number;
  readonly method: keyof Writer;
  readonly args: unknown[];
}

export interface WriterReply {
  readonly id: number;
  readonly value?: unknown;
  readonly problem?: Problem;
}

/** Runs a LogWriter on a worker thread, so that commands are decided while the disk is being flushed. */
export class ThreadedWriter implements Writer {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (reply: WriterReply) => void>();
  private calls = 0;

  constructor(private readonly file: string) {}

  append(after: number, commits: readonly IndexedCommit[]): Promise<'appended' | 'conflict'> {
    return this.call('append', [after, flattened(commits)]);
  }

  saveSnapshots(snapshots: readonly Snapshot[]): Promise<void> {
    return this.call('saveSnapshots', [snapshots]);
  }

  saveCheckpoint(name: string, position: number): Promise<void> {
    return this.call('saveCheckpoint', [name, position]);
  }

  replaceRegister(name: string, revision: number, value: string): Promise<boolean> {
    return this.call('replaceRegister', [name, revision, value]);
  }

  markFormat(): Promise<void> {
    return this.call('markFormat', []);
  }

  async close(): Promise<void> {
    const { worker } = this;
    if (!worker) return;
    await this.call('close', []).finally(() => worker.terminate());
  }

  private call<T>(method: keyof Writer, args: unknown[]): Promise<T> {
    const call: WriterCall = { id: ++this.calls, method, args };
    return new Promise((resolve, reject) => {
      this.waiting.set(call.id, ({ value, problem }) => {
        this.waiting.delete(call.id);
        if (problem) reject(new ProblemError(problem));
        else resolve(value as T);
      });
      (this.worker ??= this.start()).postMessage(call);
    });
  }

  /** A thread that dies is replaced at the next call. */
  private start(): Worker {
    let cause: unknown = 'the writing thread stopped';
    return new Worker(join(__dirname, 'writer-thread.js'), { workerData: this.file })
      .on('message', (reply: WriterReply) => this.waiting.get(reply.id)?.(reply))
      .on('error', (error) => (cause = error))
      .on('exit', () => {
        this.worker = undefined;
        for (const [id, settle] of this.waiting) settle({ id, problem: outcomeUnknown(cause).problem });
      });
  }
}
