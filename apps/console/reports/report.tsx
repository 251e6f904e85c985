// What the reports share: their currency, and a header that says how far the books are closed.
import type { ReactNode } from 'react';
import { currenciesOf } from '../api/names';
import { type Load, useLoad, useQuery } from '../api/use-load';
import { Action } from '../forms/dialog';
import { useParam } from '../shell/route';
import { Select } from '../ui/controls';
import { Badge, Card, PageHeader } from '../ui/layout';
import { Loaded, NoneYet } from '../ui/states';
import { CloseForm, closedText } from './close-form';

export interface Currencies {
  readonly all: Load<string[]>;
  /** Undefined while it is being looked up, and in a book without accounts. */
  readonly chosen: string | undefined;
  /** Nothing, if there is no choice to make. */
  readonly select: ReactNode;
}

export function useCurrencies(lookUp = currenciesOf): Currencies {
  const all = useLoad(null, lookUp);
  const [chosen, choose] = useParam('currency', all.data?.[0]);
  const names = [...new Set([...(all.data ?? []), chosen])].filter(Boolean);
  const options = Object.fromEntries(names.map((name) => [name, name]));
  const select = names.length > 1 && (
    <Select label="Currency" value={chosen} options={options} onChange={choose} />
  );
  return { all, chosen: chosen || undefined, select };
}

export function InCurrency({
  of: { all, chosen },
  children,
}: {
  of: Currencies;
  children: (currency: string) => ReactNode;
}): ReactNode {
  return chosen === undefined ? (
    <Card>
      <Loaded from={all}>{() => <NoneYet things="accounts" route="/accounts" />}</Loaded>
    </Card>
  ) : (
    children(chosen)
  );
}

export function ReportHeader({
  title,
  actions,
  children,
}: {
  title: string;
  actions: ReactNode;
  children: ReactNode;
}): ReactNode {
  const closedUntil = useQuery('getPeriods', {}).data?.closedUntil;
  return (
    <PageHeader
      title={title}
      actions={
        <>
          {actions}
          <Action title="Close a period" icon="lock" scopes={['accounting:write']}>
            <CloseForm />
          </Action>
        </>
      }
    >
      {closedUntil && <Badge tone="good">{closedText(closedUntil)}</Badge>} {children}
    </PageHeader>
  );
}
