// What needs someone's attention. Each card reads a few items from the head of an index.
import type { Page } from '@daybook/client';
import { type ReactNode, useState } from 'react';
import { useMay } from '../api/access';
import type { Ask } from '../api/client';
import { useAccountNames, useProductNames } from '../api/names';
import { type Load, useLoad, useQuery } from '../api/use-load';
import { customerOf } from '../orders/orders-page';
import { links } from '../shell/route';
import { instanceText } from '../stock/instance-forms';
import { Amount } from '../ui/amounts';
import { captionOf, countText, idText, moneyText, quantityText } from '../ui/format';
import { Badge, Card } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { Titled } from '../ui/table';
import { addDays, clockText, dateOf, dayText, instantOf, today, todayInUtc } from '../ui/time';

const SHOWN = 5;
/** Up to this many are counted. */
const COUNTED = 50;
const DAYS_AHEAD = 30;

interface ListCardProps<Item> {
  readonly title: string;
  readonly load: Load<Page<Item>>;
  readonly empty: string;
  readonly href?: string;
  readonly children: (item: Item) => ReactNode;
}

function ListCard<Item>({ title, load, empty, href, children }: ListCardProps<Item>): ReactNode {
  const [isWhole, setWhole] = useState(false);
  const { items = [], next } = load.data ?? {};
  const count = `${countText(items.length)}${next ? '+' : ''}`;
  const more = href ? (
    <a href={href}>See all {count}</a>
  ) : (
    items.length > SHOWN && (
      <button className="link" onClick={() => setWhole(!isWhole)}>
        {isWhole ? 'See fewer' : `See ${count}`}
      </button>
    )
  );
  return (
    <Card title={title} actions={items.length > 0 && more}>
      <Loaded from={load}>
        {() =>
          items.length > 0 ? (
            <ul className="items">
              {items.slice(0, isWhole ? undefined : SHOWN).map((item, index) => (
                <li key={index}>{children(item)}</li>
              ))}
            </ul>
          ) : (
            <Empty title={empty} />
          )
        }
      </Loaded>
    </Card>
  );
}

export function OpenOrders(): ReactNode {
  const load = useQuery('listOrders', { status: 'OPEN', limit: COUNTED });
  const nameOf = useAccountNames(
    load.data?.items.slice(0, SHOWN).map(({ customerAccountId }) => customerAccountId),
  );
  return (
    <ListCard
      title="Open orders"
      load={load}
      empty="No orders are open"
      href={links.orders({ status: 'OPEN' })}
    >
      {(order) => (
        <>
          <Titled
            title={idText(order.id)}
            href={links.order(order.id)}
            note={`${customerOf(order, nameOf)} · ${dayText(order.createdAt)}`}
          />
          <Amount of={order.total} />
        </>
      )}
    </ListCard>
  );
}

export function Waiting(): ReactNode {
  const load = useQuery('listLocks', { status: 'WAITING', limit: COUNTED });
  const nameOf = useProductNames(load.data?.items.slice(0, SHOWN).map(({ productId }) => productId));
  return (
    <ListCard
      title="Waiting for stock"
      load={load}
      empty="Nobody is waiting"
      href={links.locks({ status: 'WAITING' })}
    >
      {({ productId, owner, waitingFor }) => (
        <>
          <Titled title={nameOf(productId)} href={links.product(productId)} note={`For ${idText(owner)}`} />
          <Amount of={waitingFor} />
        </>
      )}
    </ListCard>
  );
}

interface Expiry {
  /** An instant, or the last day on which goods are good. */
  readonly at: string;
  readonly title: string;
  readonly href: string;
  readonly note: string;
}

export function ExpiringSoon(): ReactNode {
  const may = useMay();
  const load = useLoad(today(), (ask) => expiries(ask, may('accounting:read'), may('inventory:read')));
  return (
    <ListCard title="Expiring soon" load={load} empty={`Nothing expires within ${DAYS_AHEAD} days`}>
      {({ at, ...item }) => (
        <>
          <Titled {...item} />
          {at < todayInUtc() ? (
            <Badge tone="bad">Expired</Badge>
          ) : (
            <Badge tone="warn">
              {dateOf(at) === today() && at.includes('T') ? clockText(at) : dayText(at)}
            </Badge>
          )}
        </>
      )}
    </ListCard>
  );
}

async function expiries(ask: Ask, seesBooks: boolean, seesStock: boolean): Promise<Page<Expiry>> {
  const date = addDays(today(), DAYS_AHEAD + 1);
  const soon = { expiresBefore: instantOf(date), limit: COUNTED };
  const none = { items: [], next: null };
  const [orders, holds, locks, goods] = await Promise.all([
    seesBooks ? ask('listOrders', soon) : none,
    seesBooks ? ask('listHolds', soon) : none,
    seesStock ? ask('listLocks', soon) : none,
    seesStock ? ask('listInstances', { ...soon, expiresBefore: date }) : none,
  ]);
  // An order stands for its own hold and locks, which end with it.
  const ofOrders = new Set(
    orders.items.flatMap(({ holdId, lines }) => [holdId, ...lines.map(({ lockId }) => lockId)]),
  );
  const items: Expiry[] = [
    ...orders.items.map(({ id, expiresAt, total }) => ({
      at: expiresAt ?? '',
      title: idText(id),
      href: links.order(id),
      note: `Order of ${moneyText(total)}`,
    })),
    ...holds.items
      .filter(({ id }) => !ofOrders.has(id))
      .map(({ id, accountId, expiresAt, remaining, metadata }) => ({
        at: expiresAt ?? '',
        title: captionOf(id, metadata),
        href: links.account(accountId),
        note: `Hold of ${moneyText(remaining)}`,
      })),
    ...locks.items
      .filter(({ id }) => !ofOrders.has(id))
      .map(({ owner, productId, validity }) => ({
        at: validity.to ?? '',
        title: idText(owner),
        href: links.product(productId),
        note: `Hold on ${productId}`,
      })),
    ...goods.items.map((instance) => ({
      at: instance.expiryDate ?? '',
      title: instanceText(instance),
      href: links.product(instance.productId),
      note: `${quantityText(instance.quantity)} of ${instance.productId}`,
    })),
  ];
  return {
    items: items.sort((a, b) => a.at.localeCompare(b.at)),
    next: orders.next ?? holds.next ?? locks.next ?? goods.next,
  };
}
