// Searching and counting with a custom predicate: the database narrows, and the predicate decides page by page.
import { MAX_PAGE_SIZE, type Page } from '@daybook/contract';
import { type Decimal, ok, type Result, sumOf, ZERO } from '@daybook/kernel';
import type { InstanceCriteria } from './instance-criteria';
import type { InstanceView } from './views/instance';

export type PageSource = (page: { cursor?: string; limit?: number }) => Promise<Result<Page<InstanceView>>>;

export async function searchInMemory(
  source: PageSource,
  { isSatisfiedBy }: InstanceCriteria,
  limit: number,
  start: string | undefined,
): Promise<Result<Page<InstanceView>>> {
  const items: InstanceView[] = [];
  for (let cursor = start, size = MAX_PAGE_SIZE; ;) {
    const page = await source({ cursor, limit: size });
    if (!page.ok) return page;
    const matches = page.value.items.filter((instance) => isSatisfiedBy(instance));
    const surplus = matches[limit - items.length];
    if (surplus) {
      // Only the source can make a cursor, so it is asked again for a page that ends before the surplus.
      size = page.value.items.indexOf(surplus);
      continue;
    }
    items.push(...matches);
    const { next } = page.value;
    if (next === null || items.length === limit) return ok({ items, next });
    cursor = next;
  }
}

export async function countInMemory(
  source: PageSource,
  { isSatisfiedBy }: InstanceCriteria,
): Promise<Result<{ amount: Decimal; instances: number }>> {
  let [amount, instances] = [ZERO, 0];
  let cursor: string | undefined;
  do {
    const page = await source({ cursor, limit: MAX_PAGE_SIZE });
    if (!page.ok) return page;
    const matches = page.value.items.filter((instance) => isSatisfiedBy(instance));
    amount = amount.plus(sumOf(matches.map(({ quantity }) => quantity.amount)));
    instances += matches.length;
    cursor = page.value.next ?? undefined;
  } while (cursor !== undefined);
  return ok({ amount, instances });
}
