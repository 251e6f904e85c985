import type { ReactNode } from 'react';
import { type Names, useAccountNames } from '../api/names';
import { useQuery } from '../api/use-load';
import type { EntryView, TransactionView } from '../api/views';
import { links } from '../shell/route';
import { captionOf, pairsText, valueText } from '../ui/format';
import { Badge, Card, HistoryLink, PageHeader, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { type Column, Table, Titled } from '../ui/table';
import { instantText } from '../ui/time';
import { sideColumns } from './columns';

/** Each name is a request. */
const NAMED_ENTRIES = 50;

function columnsOf(inherited: TransactionView['metadata'], nameOf: Names): Column<EntryView>[] {
  const noteOf = ({ appliedTo, metadata }: EntryView): string => {
    const own = Object.entries(metadata).filter(
      ([name, value]) => valueText(value) !== valueText(inherited[name]),
    );
    return pairsText(Object.fromEntries(appliedTo ? [['settles', appliedTo], ...own] : own));
  };
  return [
    {
      title: 'Account',
      cell: (entry) => (
        <Titled title={nameOf(entry.accountId)} href={links.account(entry.accountId)} note={noteOf(entry)} />
      ),
    },
    ...sideColumns<EntryView>(({ amount }) => [amount]),
  ];
}

export function TransactionPage({ id: transactionId }: { id: string }): ReactNode {
  const load = useQuery('getTransaction', { transactionId });
  const nameOf = useAccountNames(
    load.data?.entries.slice(0, NAMED_ENTRIES).map(({ accountId }) => accountId),
  );
  const linkTo = (id: string | null): ReactNode => id && <a href={links.transaction(id)}>{id}</a>;
  return (
    <>
      <PageHeader
        title={captionOf(transactionId, load.data?.metadata ?? {})}
        parent={{ title: 'Transactions', href: links.transactions() }}
        actions={load.data && <HistoryLink stream={`transaction-${transactionId}`} />}
      >
        <Badge>Transaction</Badge> {load.data?.reversedBy && <Badge tone="warn">Reversed</Badge>}
      </PageHeader>
      <Loaded from={load}>
        {({ type, entries, occurredAt, appliesAt, recordedAt, reverses, reversedBy, metadata }) => (
          <div className="split">
            <Card title="Entries">
              <Table label="Entries" columns={columnsOf(metadata, nameOf)} rows={entries} />
            </Card>
            <Card title="Details">
              <Values
                look="facts"
                of={{
                  Id: <code>{transactionId}</code>,
                  Type: type,
                  Order:
                    typeof metadata.orderId === 'string' ? (
                      <a href={links.order(metadata.orderId)}>{metadata.orderId}</a>
                    ) : null,
                  Occurred: instantText(occurredAt),
                  Applies: instantText(appliesAt),
                  Recorded: instantText(recordedAt),
                  Reverses: linkTo(reverses),
                  'Reversed by': linkTo(reversedBy),
                  Metadata: pairsText(metadata) || null,
                }}
              />
            </Card>
          </div>
        )}
      </Loaded>
    </>
  );
}
