import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load';
import type { AccountView } from '../api/views';
import { links } from '../shell/route';
import { Amount, Balance } from '../ui/amounts';
import { enumText, isZero } from '../ui/format';
import { Badge, HistoryLink, PageHeader, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { BalanceChart } from './balance-chart';
import { Holds } from './holds';
import { PostAction } from './post-form';
import { Statement } from './statement';

export function AccountPage({ id: accountId }: { id: string }): ReactNode {
  const load = useQuery('getAccount', { accountId });
  const { data } = load;
  return (
    <>
      <PageHeader
        title={data?.name ?? accountId}
        parent={{ title: 'Accounts', href: links.accounts() }}
        actions={
          data && (
            <>
              <HistoryLink stream={`account-${accountId}`} />
              {data.controller === null && <PostAction account={data} />}
            </>
          )
        }
      >
        {data && (
          <>
            <Badge>{enumText(data.type)}</Badge> <code>{accountId}</code>
          </>
        )}
      </PageHeader>
      <Loaded from={load}>
        {(account) => (
          <div className="stack">
            <Values look="figures" of={accountFigures(account)} />
            {account.entries.length > 0 && <BalanceChart account={account} />}
            {!isZero(account.held.amount) && <Holds accountId={accountId} />}
            <Statement accountId={accountId} />
          </div>
        )}
      </Loaded>
    </>
  );
}

export function accountFigures(account: AccountView): Record<string, ReactNode> {
  const limit = (amount: string | null): ReactNode =>
    amount && <Balance of={{ amount, currency: account.currency }} />;
  const isHeld = !isZero(account.held.amount);
  return {
    Balance: <Balance of={account.balance} />,
    Held: isHeld ? <Amount of={account.held} /> : null,
    'After holds': isHeld ? <Balance of={account.available} /> : null,
    Debits: <Amount of={account.debits} />,
    Credits: <Amount of={account.credits} />,
    'Lower limit': limit(account.minBalance),
    'Upper limit': limit(account.maxBalance),
  };
}
