// Where a search looks. The API finds a part of a name, a whole id, and a value under a key of the metadata.
import type { Page, Scope } from '@daybook/client';
import type { ReactNode } from 'react';
import { Credits } from '../accounts/transactions-page';
import { type Ask, unless } from '../api/client';
import type {
  AccountView,
  EntryView,
  FundsHoldView,
  InstanceView,
  LockView,
  OrderView,
  ProductView,
  TransactionView,
} from '../api/views';
import { invoiceTitle } from '../orders/invoices';
import { links } from '../shell/route';
import { instanceText } from '../stock/instance-forms';
import { Amount, Balance } from '../ui/amounts';
import { captionOf, enumText, idText, pairsText } from '../ui/format';
import { Badge } from '../ui/layout';
import { dateText } from '../ui/time';

export interface Hit {
  readonly title: string;
  readonly href: string;
  readonly note?: string;
  readonly figure?: ReactNode;
}

export interface Source {
  readonly title: string;
  readonly scope: Scope;
  readonly find: (ask: Ask, cursor?: string | null) => Promise<Page<Hit>>;
}

const HITS_IN_A_PAGE = 10;
const noted = (...parts: (string | null)[]): string => parts.filter(Boolean).join(' · ');

const account = ({ id, name, balance }: AccountView): Hit => ({
  title: name,
  href: links.account(id),
  note: id,
  figure: <Balance of={balance} />,
});
const product = ({ productId, name, available }: ProductView): Hit => ({
  title: name ?? productId,
  href: links.product(productId),
  note: productId,
  figure: <Amount of={available} />,
});
const order = ({ id, status, createdAt, metadata, total }: OrderView): Hit => ({
  title: idText(id),
  href: links.order(id),
  note: noted(enumText(status), dateText(createdAt), pairsText(metadata)),
  figure: <Amount of={total} />,
});
const transaction = (found: TransactionView): Hit => ({
  title: captionOf(found.id, found.metadata),
  href: links.transaction(found.id),
  note: noted(enumText(found.type), dateText(found.appliesAt)),
  figure: <Credits of={found} />,
});
const entry = ({ accountId, transactionId, appliesAt, amount }: EntryView): Hit => ({
  title: accountId,
  href: links.transaction(transactionId),
  note: dateText(appliesAt),
  figure: <Balance of={amount} />,
});
const hold = ({ id, accountId, status, metadata, amount }: FundsHoldView): Hit => ({
  title: captionOf(id, metadata),
  href: links.account(accountId, { status }),
  note: noted(enumText(status), accountId),
  figure: <Amount of={amount} />,
});
const lock = ({ owner, productId, status }: LockView): Hit => ({
  title: idText(owner),
  href: links.product(productId, { status }),
  note: productId,
  figure: <Badge>{enumText(status)}</Badge>,
});
const instance = (found: InstanceView): Hit => ({
  title: instanceText(found),
  href: links.product(found.productId, { find: found.serialNumber ?? found.batchId }),
  note: noted(found.productId, found.location),
  figure: found.removedAt ? <Badge>Left {dateText(found.removedAt)}</Badge> : <Amount of={found.quantity} />,
});

/** A text that cannot be an id or a key is simply not found. */
const orNothing = unless('NOT_FOUND', 'VALIDATION_FAILED');

type Paging = Readonly<{ limit: number; cursor?: string | null; newestFirst: true }>;

function many<Item>(
  title: string,
  scope: Scope,
  hitOf: (item: Item) => Hit,
  list: (ask: Ask, paging: Paging) => Promise<Page<Item>>,
): Source {
  const find: Source['find'] = async (ask, cursor) => {
    const page = await list(ask, { limit: HITS_IN_A_PAGE, cursor, newestFirst: true }).catch(orNothing);
    return { items: page?.items.map(hitOf) ?? [], next: page?.next ?? null };
  };
  return { title, scope, find };
}

function one<Item>(
  title: string,
  scope: Scope,
  hitOf: (item: Item) => Hit,
  get: (ask: Ask) => Promise<Item>,
): Source {
  return many(title, scope, hitOf, async (ask) => ({ items: [await get(ask)], next: null }));
}

export function sourcesOf(text: string): Source[] {
  const [, number] = /^(?:invoice |credit note |#)?(\d{1,15})$/i.exec(text) ?? [];
  const [, key, value] = /^([^:=]+?)\s*[:=]\s*(.+)$/.exec(text) ?? [];
  return [
    ...(key && value ? KINDS.map(({ having }) => having(key, value)) : []),
    ...(number ? [byNumber(Number(number))] : []),
    ...byNameOrId(text),
  ];
}

function byNumber(number: number): Source {
  return one(
    'Invoice',
    'accounting:read',
    (hit: Hit) => hit,
    async (ask) => {
      const found = await ask('getInvoice', { number });
      return {
        title: invoiceTitle(found),
        href: links.invoice(number),
        note: noted(idText(found.orderId), dateText(found.appliesAt)),
        figure: <Amount of={found.total} />,
      };
    },
  );
}

function byNameOrId(text: string): Source[] {
  const priced =
    (link: (name: string) => string) =>
    ({ name }: { name: string }): Hit => ({ title: name, href: link(name) });
  return [
    one('Order', 'accounting:read', order, (ask) => ask('getOrder', { orderId: text })),
    many('Products', 'inventory:read', product, (ask, paging) =>
      ask('listInventoryEntries', { q: text, ...paging }),
    ),
    many('Accounts', 'accounting:read', account, (ask, paging) =>
      ask('listAccounts', { q: text, ...paging }),
    ),
    ORDERS.having('customer', text),
    one('Transaction', 'accounting:read', transaction, (ask) =>
      ask('getTransaction', { transactionId: text }),
    ),
    one('Transaction of this entry', 'accounting:read', transaction, async (ask) =>
      ask('getTransaction', { transactionId: (await ask('getEntry', { entryId: text })).transactionId }),
    ),
    many('Goods', 'inventory:read', instance, (ask, paging) =>
      ask('searchInstances', {
        criteria: { any: ['id', 'serialNumber', 'batchId'].map((field) => ({ field, eq: text })) },
        includeRemoved: true,
        ...paging,
      }),
    ),
    one('Hold on money', 'accounting:read', hold, (ask) => ask('getHold', { holdId: text })),
    one('Hold on stock', 'inventory:read', lock, (ask) => ask('getLock', { lockId: text })),
    many('Stock held by this owner', 'inventory:read', lock, (ask, paging) =>
      ask('listLocks', { owner: text, ...paging }),
    ),
    one('Price component', 'pricing:read', priced(links.component), (ask) =>
      ask('getComponent', { name: text }),
    ),
    one('Calculator', 'pricing:read', priced(links.calculator), (ask) =>
      ask('getCalculator', { name: text }),
    ),
  ];
}

export interface Described {
  readonly metadata: Readonly<Record<string, unknown>>;
}

type Listing<Item> = (
  ask: Ask,
  params: Paging & { metadata?: Record<string, string> },
) => Promise<Page<Item>>;

/** A kind of thing that has metadata. */
export interface Kind {
  readonly scope: Scope;
  readonly list: Listing<Described>;
  readonly having: (key: string, value: string) => Source;
}

function kind<Item extends Described>(
  title: string,
  scope: Scope,
  hitOf: (item: Item) => Hit,
  list: Listing<Item>,
): Kind {
  const having: Kind['having'] = (key, value) =>
    many(`${title} with this ${key}`, scope, hitOf, (ask, paging) =>
      list(ask, { metadata: { [key]: value }, ...paging }),
    );
  return { scope, list, having };
}

const ORDERS = kind('Orders', 'accounting:read', order, (ask, params) => ask('listOrders', params));

export const KINDS: readonly Kind[] = [
  ORDERS,
  kind('Products', 'inventory:read', product, (ask, params) => ask('listInventoryEntries', params)),
  kind('Accounts', 'accounting:read', account, (ask, params) => ask('listAccounts', params)),
  kind('Transactions', 'accounting:read', transaction, (ask, params) => ask('listTransactions', params)),
  kind('Entries', 'accounting:read', entry, (ask, params) => ask('listEntries', params)),
  kind('Holds on money', 'accounting:read', hold, (ask, params) => ask('listHolds', params)),
  kind('Holds on stock', 'inventory:read', lock, (ask, params) => ask('listLocks', params)),
];
