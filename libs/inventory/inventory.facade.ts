import {
  type Answer,
  type CommandOptions,
  DEFAULT_PAGE_SIZE,
  type Input,
  type Page,
  PageParams,
  type QueryOptions,
  readRequest,
} from '@daybook/contract';
import { facadeOf } from '@daybook/engine';
import { type Condition, invalid, quantityJson } from '@daybook/kernel';
import { Injectable } from '@nestjs/common';
import { LockInventory, LockInventoryBody } from './commands/lock-inventory';
import { countInMemory, type PageSource, searchInMemory } from './custom-search';
import { InstanceCriteria } from './instance-criteria';
import * as operations from './operations';
import {
  CountInstances,
  CountInstancesParams,
  type InstanceCount,
  SearchInstances,
  SearchInstancesParams,
} from './queries/instances';
import type { InstanceView } from './views/instance';
import type { LockView } from './views/lock';

type Criteria = Condition | InstanceCriteria | null | undefined;
type WithCriteria<Fields> = Omit<Input<Fields>, 'criteria'> & { readonly criteria?: Criteria };

/** Inventory in code. Each command and query is a method of the same name, with the same rules as over REST. */
@Injectable()
export class InventoryFacade extends facadeOf(operations, [
  'lockInventory',
  'searchInstances',
  'countInstances',
]) {
  /** Criteria with a custom predicate are refused: search with them, then lock what they found by its id. */
  async lockInventory(
    { criteria, ...body }: WithCriteria<LockInventoryBody>,
    options?: CommandOptions,
  ): Answer<LockView> {
    if (customOf(criteria))
      return invalid([{ field: 'criteria', message: 'of a lock cannot hold a custom predicate' }]);
    return this.commands.execute(LockInventory, { ...body, criteria: conditionOf(criteria) }, options);
  }

  async searchInstances(
    params: WithCriteria<SearchInstancesParams> = {},
    options?: QueryOptions,
  ): Answer<Page<InstanceView>> {
    const [source, custom] = [this.pagesOf(params, options), customOf(params.criteria)];
    if (!custom) return source({});
    const page = readRequest(PageParams, { limit: params.limit, cursor: params.cursor });
    return page.ok
      ? searchInMemory(source, custom, page.value.limit ?? DEFAULT_PAGE_SIZE, page.value.cursor)
      : page;
  }

  async countInstances(
    params: WithCriteria<CountInstancesParams> = {},
    options?: QueryOptions,
  ): Answer<InstanceCount> {
    const custom = customOf(params.criteria);
    const narrowed = await this.queries.execute(
      CountInstances,
      { ...params, criteria: conditionOf(params.criteria) },
      options,
    );
    if (!custom || !narrowed.ok) return narrowed;
    const { quantity } = narrowed.value;
    const counted = await countInMemory(this.pagesOf(params, options), custom);
    return counted.map(({ amount, instances }) => ({
      quantity: quantity && quantityJson(amount, quantity.unit),
      instances,
    }));
  }

  private pagesOf(
    params: WithCriteria<SearchInstancesParams>,
    options: QueryOptions | undefined,
  ): PageSource {
    return (page) =>
      this.queries.execute(
        SearchInstances,
        { ...params, ...page, criteria: conditionOf(params.criteria) },
        options,
      );
  }
}

function conditionOf(criteria: Criteria): Condition | null | undefined {
  return criteria instanceof InstanceCriteria ? criteria.condition : criteria;
}

function customOf(criteria: Criteria): InstanceCriteria | undefined {
  return criteria instanceof InstanceCriteria && !criteria.isExact ? criteria : undefined;
}
