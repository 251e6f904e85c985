import type { ReactNode } from 'react';
import { useMay } from '../api/access';
import { useLoad } from '../api/use-load';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { BarsChart, Chart, SERIES_COLOURS } from '../ui/chart';
import { Exact, sumOf } from '../ui/exact';
import { decimalText } from '../ui/format';
import { Card, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { dateText, dayText, localTime, today } from '../ui/time';
import { type Trade, tradeIn, type Worth, worthIn } from './figures';
import type { Span } from './spans';

export function Trends({ currency, spans }: { currency: string; spans: readonly Span[] }): ReactNode {
  const may = useMay();
  const [seesBooks, seesStock] = [may('accounting:read'), may('inventory:read')];
  // Each answer keeps its currency, since it stays on show while the next one loads.
  const trade = useLoad([currency, spans], async (ask) => ({
    currency,
    all: seesBooks ? await tradeIn(ask, spans, currency, seesStock) : [],
  }));
  const worth = useLoad([currency, spans], async (ask) => ({
    currency,
    all: seesStock ? await worthIn(ask, spans, currency, seesBooks) : [],
  }));
  const latest = worth.data?.all.at(-1);
  const hasMargin = trade.data?.all[0]?.margin !== undefined;
  const second = hasMargin ? 'Gross margin' : 'Profit';
  return (
    <>
      <Values
        look="figures"
        of={{
          ...(seesBooks && tradeFigures(trade.data?.all, trade.data?.currency ?? currency)),
          'Stock value':
            worth.data && latest ? (
              <a className="figure" href={links.stockValue()}>
                <Amount of={{ amount: latest.value, currency: worth.data.currency }} />
              </a>
            ) : null,
        }}
      />
      <div className="pair">
        {seesBooks && (
          <Card title={`Sales and ${second.toLowerCase()}`} actions={<Legend titles={['Sales', second]} />}>
            <Loaded from={trade}>{(data) => <TradeChart {...data} second={second} />}</Loaded>
          </Card>
        )}
        {seesStock && worth.data?.all.length !== 0 && (
          <Card title="Stock value" actions={<small>At cost</small>}>
            <Loaded from={worth}>{(data) => <WorthChart {...data} />}</Loaded>
          </Card>
        )}
      </div>
    </>
  );
}

function tradeFigures(trades: readonly Trade[] | undefined, currency: string): Record<string, ReactNode> {
  if (!trades) return { Sales: '…', Profit: '…' };
  const statement = links.incomeStatement({ currency, from: trades[0]?.span.from, to: today() });
  const total = (name: 'sales' | 'profit' | 'margin'): string =>
    sumOf(trades.map((trade) => trade[name] ?? '0'));
  const figure = (amount: string): ReactNode => (
    <a className="figure" href={statement}>
      <Amount of={{ amount, currency }} />
    </a>
  );
  const share = Exact.div(total('margin'), total('sales')).times(100);
  return {
    Sales: figure(total('sales')),
    [`Gross margin${share.isFinite() ? ` · ${decimalText(share.toFixed(1))}%` : ''}`]:
      trades[0]?.margin === undefined ? null : figure(total('margin')),
    Profit: figure(total('profit')),
  };
}

function Legend({ titles }: { titles: readonly string[] }): ReactNode {
  return titles.map((title, series) => (
    <small key={title} className="series">
      <i style={{ background: SERIES_COLOURS[series] }} />
      {title}
    </small>
  ));
}

function TradeChart({
  all,
  currency,
  second,
}: {
  all: readonly Trade[];
  currency: string;
  second: string;
}): ReactNode {
  const bars = all.map(({ span: { tick, label }, sales, profit, margin = profit }) => ({
    tick,
    label,
    heights: [Number(sales), Number(margin)],
    value: (
      <>
        <span>
          <small>Sales</small> <Amount of={{ amount: sales, currency }} />
        </span>
        <span>
          <small>{second}</small> <Amount of={{ amount: margin, currency }} />
        </span>
      </>
    ),
  }));
  return <BarsChart title={`Sales and ${second.toLowerCase()}`} bars={bars} />;
}

function WorthChart({ all, currency }: { all: readonly Worth[]; currency: string }): ReactNode {
  const points = all.map(({ span: { to }, value }) => ({
    x: localTime(to).toMillis(),
    y: Number(value),
    label: dateText(to),
    value: <Amount of={{ amount: value, currency }} />,
  }));
  return <Chart title="Stock value" points={points} curve="linear" tickText={dayText} />;
}
