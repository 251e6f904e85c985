import type { ReactNode } from 'react';
import { Statement } from '../accounts/statement';
import { useAccountNames } from '../api/names';
import { useQuery } from '../api/use-load';
import { links } from '../shell/route';
import { Amount, Balance } from '../ui/amounts';
import { useDays } from '../ui/controls';
import { PageHeader, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { boundsOf, daysText } from '../ui/time';

/** What a line of a report is made of: one account's entries in its period. */
export function EntriesPage({ id: accountId }: { id: string }): ReactNode {
  const days = useDays();
  const totals = useQuery('getEntryTotals', { accountId, ...boundsOf(days) });
  const nameOf = useAccountNames([accountId]);
  return (
    <>
      <PageHeader
        title={nameOf(accountId)}
        actions={
          <a className="button" href={links.account(accountId)}>
            Open the account
          </a>
        }
      >
        {daysText(days)}
      </PageHeader>
      <Loaded from={totals}>
        {({ items: [sums] }) => (
          <div className="stack">
            {sums && (
              <Values
                look="figures"
                of={{
                  Debits: <Amount of={sums.debits} />,
                  Credits: <Amount of={sums.credits} />,
                  Net: <Balance of={sums.balance} />,
                }}
              />
            )}
            <Statement accountId={accountId} />
          </div>
        )}
      </Loaded>
    </>
  );
}
