import type { Page } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import { notFound, ok, type Result } from '@daybook/kernel';
import {
  agree,
  GetOrder,
  linesOf,
  ListOrders,
  orderPreview,
  type OrderPreview,
  orderView,
  type OrderView,
  PreviewOrder,
} from '@daybook/orders';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { locks } from '../../inventory/collections';
import { inventoryProjection } from '../../inventory/projection';
import { during } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type OrderDocument, orderMetadata, orders } from '../collections';
import { ordersProjection } from '../projection';

/** What a line waits for is read from its lock. */
const SOURCES = [ordersProjection, inventoryProjection];

@QueryHandler(PreviewOrder)
export class PreviewOrderHandler implements IQueryHandler<PreviewOrder> {
  constructor(private readonly engine: Engine) {}

  execute({ params }: PreviewOrder): Promise<Result<OrderPreview>> {
    return this.engine.read(async (session) => (await agree(session, params)).map(orderPreview));
  }
}

@QueryHandler(GetOrder)
export class GetOrderHandler implements IQueryHandler<GetOrder> {
  constructor(private readonly views: Views) {}

  execute({ params: { orderId }, consistency }: GetOrder): Promise<Result<OrderView>> {
    return this.views.read(SOURCES, consistency, async (reader) => {
      const found = await reader.get(orders, orderId);
      return found ? ok(await viewOf(reader, found)) : notFound('order', orderId);
    });
  }
}

@QueryHandler(ListOrders)
export class ListOrdersHandler implements IQueryHandler<ListOrders> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListOrders): Promise<Result<Page<OrderView>>> {
    const { status, customerAccountId, metadata, expiresBefore, newestFirst: descending } = params;
    const where = matching({ status, customerAccountId }, ...during('dueAt', { to: expiresBefore }));
    const orderBy = expiresBefore ? (['dueAt', 'position'] as const) : (['position'] as const);
    const listing = { where, having: orderMetadata.having(metadata), orderBy, descending };
    return this.views.read(SOURCES, consistency, (reader) =>
      findPage(reader, orders, listing, params, (found) => viewOf(reader, found)),
    );
  }
}

async function viewOf(reader: Reader, { order }: OrderDocument): Promise<OrderView> {
  const lockIds = linesOf(order).flatMap(({ lockId, open }) => (open.quantity === '0' ? [] : (lockId ?? [])));
  const found = lockIds.length === 0 ? [] : await reader.getMany(locks, lockIds);
  return orderView(order, new Map([...found].map(([id, { waitingFor }]) => [id, waitingFor])));
}
