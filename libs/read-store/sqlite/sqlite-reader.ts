import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type Condition, Decimal } from '@daybook/kernel';
import {
  type Checkpoint,
  type Collection,
  type Document,
  type Found,
  type KeyOf,
  layoutOf,
  type Reader,
  type ReadModel,
  type Search,
} from '../read-store';
import { type Searcher, TooMuchWork } from './searcher';

/** A read of many small steps lets other work in this often. */
const SLICE_MS = 4;
const IDS_PER_STEP = 200;

export type Method = keyof Searcher;

/** Calls a `Searcher`, on this thread or on another. */
export interface Line {
  call<M extends Method>(method: M, ...args: Parameters<Searcher[M]>): Promise<ReturnType<Searcher[M]>>;
}

/** One read. */
export class SqliteReader implements Reader {
  /** Whether a search passed its allowance, even if the caller caught the error. */
  ranOver = false;
  private yieldAt = performance.now() + SLICE_MS;

  constructor(private readonly line: Line) {}

  checkpoint(model: ReadModel): Promise<Checkpoint> {
    return this.call('checkpoint', model.name, layoutOf(model));
  }

  async get<Doc extends Document>(collection: Collection<Doc>, id: string): Promise<Doc | undefined> {
    const [json] = await this.call('getMany', collection, [id]);
    return json === undefined ? undefined : (JSON.parse(json) as Doc);
  }

  async getMany<Doc extends Document>(
    collection: Collection<Doc>,
    ids: readonly string[],
  ): Promise<Map<string, Doc>> {
    const found = new Map<string, Doc>();
    for (let start = 0; start < ids.length; start += IDS_PER_STEP) {
      for (const json of await this.call('getMany', collection, ids.slice(start, start + IDS_PER_STEP))) {
        const document = JSON.parse(json) as Doc;
        found.set(document.id, document);
      }
    }
    return found;
  }

  async find<Doc extends Document>(collection: Collection<Doc>, search: Search<Doc>): Promise<Found<Doc>> {
    const { rows, isCut } = await this.call('find', collection, search);
    const found: Found<Doc> = rows.map((json) => JSON.parse(json) as Doc);
    if (isCut) found.isCut = true;
    return found;
  }

  async count(collection: Collection, where?: Condition): Promise<number> {
    return Number(await this.call('total', collection, undefined, where));
  }

  async sum<Doc extends Document>(
    collection: Collection<Doc>,
    key: KeyOf<Doc>,
    where?: Condition,
  ): Promise<Decimal> {
    return new Decimal(await this.call('total', collection, key, where));
  }

  private async call<M extends Method>(
    method: M,
    ...args: Parameters<Searcher[M]>
  ): Promise<ReturnType<Searcher[M]>> {
    if (performance.now() > this.yieldAt) {
      await yieldToEventLoop();
      this.yieldAt = performance.now() + SLICE_MS;
    }
    try {
      return await this.line.call(method, ...args);
    } catch (error) {
      this.ranOver ||= error instanceof TooMuchWork;
      throw error;
    }
  }
}
