import { type ReactNode, useState } from 'react';
import type { Ask } from '../api/client';
import { useLoad } from '../api/use-load';
import type { AccountView } from '../api/views';
import { Balance } from '../ui/amounts';
import { Chart, type Point } from '../ui/chart';
import { Segments } from '../ui/controls';
import { isNegative, isZero } from '../ui/format';
import { Card } from '../ui/layout';
import { Loaded } from '../ui/states';
import {
  addDays,
  dateOf,
  dateText,
  DAY_MS,
  daysBetween,
  dayText,
  endOfDay,
  localTime,
  monthText,
  today,
} from '../ui/time';

const PERIODS = { month: '30 days', quarter: '90 days', year: 'Year', all: 'All' };
const DAYS = { month: 30, quarter: 90, year: 365 };
const FEWEST_DAYS = 7;
/** Each sample is a request, whose cost does not grow with the account's entries. */
const MOST_SAMPLES = 48;

type Period = keyof typeof PERIODS;

export function BalanceChart({ account }: { account: AccountView }): ReactNode {
  const [period, setPeriod] = useState<Period>('all');
  const load = useLoad([account.id, period], async (ask) => {
    const dates = sampleDates(period === 'all' ? await daysInUse(ask, account) : DAYS[period]);
    return Promise.all(dates.map((date) => pointAt(ask, account, date)));
  });
  return (
    <Card
      title="Balance over time"
      note={`${debitsUp(account) ? 'Debit' : 'Credit'} balance in ${account.currency}, at the end of the day`}
      actions={<Segments label="Period" value={period} options={PERIODS} onChange={setPeriod} />}
    >
      <Loaded from={load}>
        {(points) => {
          const spansYears = (points.at(-1)?.x ?? 0) - (points[0]?.x ?? 0) > 300 * DAY_MS;
          return (
            <Chart
              title="Balance over time"
              points={points}
              curve="linear"
              tickText={spansYears ? monthText : dayText}
            />
          );
        }}
      </Loaded>
    </Card>
  );
}

/** The chart rises toward the side on which the balance is. */
function debitsUp({ type, balance }: AccountView): boolean {
  return isZero(balance.amount) ? type === 'ASSET' || type === 'EXPENSE' : isNegative(balance.amount);
}

async function daysInUse(ask: Ask, account: AccountView): Promise<number> {
  const first = await ask('listEntries', { accountId: account.id, limit: 1 });
  // The latest entries count too, since any of them may be backdated.
  const ages = [...first.items, ...account.entries].map(({ appliesAt }) =>
    daysBetween(dateOf(appliesAt), today()),
  );
  return Math.max(...ages, FEWEST_DAYS);
}

function sampleDates(days: number): string[] {
  const stride = Math.ceil(days / MOST_SAMPLES);
  const strides = Math.ceil(days / stride);
  return Array.from({ length: strides + 1 }, (_, index) =>
    addDays(today(), -Math.min((strides - index) * stride, days)),
  );
}

async function pointAt(ask: Ask, account: AccountView, date: string): Promise<Point> {
  const { balance } = await ask('getBalance', {
    accountId: account.id,
    asOf: endOfDay(date),
  });
  const y = Number(balance.amount) * (debitsUp(account) ? -1 : 1);
  return { x: localTime(date).toMillis(), y, label: dateText(date), value: <Balance of={balance} /> };
}
