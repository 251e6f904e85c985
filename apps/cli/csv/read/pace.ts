import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ReportProgress } from '../../progress';

const SLICE_MS = 50;

/** Cuts long work into slices, so that its progress shows and Ctrl-C is heard. */
export class Pace {
  private sliceEnd = 0;

  constructor(readonly report: ReportProgress) {}

  async each<Item>(stage: string, items: readonly Item[], visit: (item: Item) => void): Promise<void> {
    for (const [index, item] of items.entries()) {
      if (performance.now() >= this.sliceEnd) await this.pause(stage, index, items.length);
      visit(item);
    }
  }

  /** Leaves out the items that give undefined. */
  async map<Item, Mapped>(
    stage: string,
    items: readonly Item[],
    mapOf: (item: Item) => Mapped | undefined,
  ): Promise<Mapped[]> {
    const results: Mapped[] = [];
    await this.each(stage, items, (item) => {
      const result = mapOf(item);
      if (result !== undefined) results.push(result);
    });
    return results;
  }

  async pause(stage: string, done: number, total: number): Promise<void> {
    this.report(done, total, stage);
    await nextTurn();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}
