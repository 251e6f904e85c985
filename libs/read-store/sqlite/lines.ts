import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type Problem, ProblemError } from '@daybook/kernel';
import { readStoreUnavailable } from '../read-store';
import { orUnavailable } from './connection';
import { type Allowance, Searcher } from './searcher';
import type { Line, Method } from './sqlite-reader';

export interface Reply {
  readonly value?: unknown;
  readonly problem?: Problem;
}

/** Searches on the caller's thread. */
export class DirectLine implements Line {
  private searcher: Searcher | undefined;

  constructor(
    private readonly file: string,
    private readonly allowance: Allowance,
  ) {}

  call<M extends Method>(method: M, ...args: Parameters<Searcher[M]>): Promise<ReturnType<Searcher[M]>> {
    return orUnavailable(() => {
      const searcher = (this.searcher ??= new Searcher(this.file, this.allowance));
      return Reflect.apply(searcher[method], searcher, args) as ReturnType<Searcher[M]>;
    });
  }
}

/** Searches on a thread of its own. If that dies, the read under way fails and the next one starts another. */
export class ThreadLine implements Line {
  private worker: Worker | undefined;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private death: unknown = 'the searching thread stopped';

  constructor(private readonly file: string) {}

  async call<M extends Method>(
    method: M,
    ...args: Parameters<Searcher[M]>
  ): Promise<ReturnType<Searcher[M]>> {
    const worker = method === 'begin' ? (this.worker ??= this.start()) : this.worker;
    if (!worker && (method === 'end' || method === 'close')) return undefined as ReturnType<Searcher[M]>;
    if (!worker) throw readStoreUnavailable(this.death);
    worker.postMessage([method, ...args]);
    const { value, problem } = await new Promise<Reply>((resolve) => this.waiting.push(resolve));
    if (method === 'close') await worker.terminate();
    if (problem) throw new ProblemError(problem);
    return value as ReturnType<Searcher[M]>;
  }

  private start(): Worker {
    return new Worker(join(__dirname, 'searching-thread.js'), { workerData: this.file })
      .on('message', (reply: Reply) => this.waiting.shift()?.(reply))
      .on('error', (error) => (this.death = error))
      .on('exit', () => {
        this.worker = undefined;
        for (const settle of this.waiting.splice(0))
          settle({ problem: readStoreUnavailable(this.death).problem });
      });
  }
}

/** Lends each line to one read at a time, and makes no more of them than are asked for at once. */
export class Lines {
  private readonly all: Line[] = [];
  private readonly idle: Line[] = [];
  private readonly waiting: ((line: Line) => void)[] = [];

  constructor(
    private readonly limit: number,
    private readonly make: () => Line,
  ) {}

  async inTransaction<T>(work: (line: Line) => Promise<T>): Promise<T> {
    const line = this.idle.pop() ?? (await this.another());
    try {
      await line.call('begin');
      return await work(line);
    } finally {
      await line.call('end').finally(() => {
        const next = this.waiting.shift();
        if (next) next(line);
        else this.idle.push(line);
      });
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.all.map((line) => line.call('close')));
  }

  private async another(): Promise<Line> {
    if (this.all.length === this.limit) return new Promise((resolve) => this.waiting.push(resolve));
    const line = this.make();
    this.all.push(line);
    return line;
  }
}
