import type { Page } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import {
  type LayerView,
  ListLayers,
  ListLocations,
  ListMovements,
  ListStockLevels,
  loadEntry,
  type LocationView,
  type MovementView,
  type StockLevelView,
} from '@daybook/inventory';
import { type Condition, moneyJson, ok, quantityJson, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { during, unindexed } from '../../runner/filters';
import { decodeCursor, findPage, matching, PageFiller } from '../../runner/paging';
import { Views } from '../../runner/views';
import {
  type LevelDocument,
  levelKey,
  levels,
  locations,
  type MovementDocument,
  movements,
} from '../collections';
import { inventoryProjection } from '../projection';

@QueryHandler(ListLocations)
export class ListLocationsHandler implements IQueryHandler<ListLocations> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListLocations): Promise<Result<Page<LocationView>>> {
    return this.views.read(inventoryProjection, consistency, (reader) =>
      findPage(
        reader,
        locations,
        { orderBy: ['position'], descending: params.newestFirst },
        params,
        ({ id, name }) => ({ id, name }),
      ),
    );
  }
}

@QueryHandler(ListStockLevels)
export class ListStockLevelsHandler implements IQueryHandler<ListStockLevels> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListStockLevels): Promise<Result<Page<StockLevelView>>> {
    const { productId, location, newestFirst } = params;
    const isOne = productId !== undefined && location !== undefined;
    const where = matching(isOne ? { id: levelKey(productId, location) } : { productId, location });
    return this.views.read(inventoryProjection, consistency, (reader) =>
      findPage(reader, levels, { where, orderBy: ['position'], descending: newestFirst }, params, levelView),
    );
  }
}

@QueryHandler(ListMovements)
export class ListMovementsHandler implements IQueryHandler<ListMovements> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListMovements): Promise<Result<Page<MovementView>>> {
    const { productId, location, newestFirst } = params;
    const place = matching({ location });
    const where: Condition = matching(
      { productId },
      productId === undefined ? place : unindexed(place),
      ...during('appliesAt', params),
    );
    return this.views.read(inventoryProjection, consistency, (reader) =>
      findPage(
        reader,
        movements,
        { where, orderBy: ['position', 'part'], descending: newestFirst },
        params,
        movementView,
      ),
    );
  }
}

/** Asks the aggregate, since a revaluation changes every layer and its event records only the total. */
@QueryHandler(ListLayers)
export class ListLayersHandler implements IQueryHandler<ListLayers> {
  constructor(private readonly engine: Engine) {}

  async execute({ params }: ListLayers): Promise<Result<Page<LayerView>>> {
    const cursor = decodeCursor(params.cursor, ['number']);
    if (!cursor.ok) return cursor;
    const entry = await this.engine.read((session) => loadEntry(session, params.productId));
    if (!entry.ok) return entry;
    const { costing } = entry.value;
    const page = new PageFiller<LayerView>(params.limit);
    if (!costing) return ok(page.endingAt(undefined));
    for (const [key, { instanceId = null, quantity, worth }] of costing.layers.entries(
      Number(cursor.value?.[0] ?? 0),
    )) {
      if (page.isFull) return ok(page.endingAt([key]));
      page.add({ instanceId, quantity, value: moneyJson(worth, costing.currency) });
    }
    return ok(page.endingAt(undefined));
  }
}

function levelView({ productId, location, unit, onHand, held, available }: LevelDocument): StockLevelView {
  return {
    productId,
    location: location ?? null,
    onHand: quantityJson(onHand, unit),
    held: quantityJson(held, unit),
    available: quantityJson(available, unit),
  };
}

function movementView(movement: MovementDocument): MovementView {
  const {
    position,
    type,
    productId,
    location = null,
    quantity,
    value = '0',
    currency,
    transactionId = null,
    appliesAt,
  } = movement;
  const worth = currency === undefined ? null : moneyJson(value, currency);
  return { position, type, productId, location, quantity, value: worth, transactionId, appliesAt };
}
