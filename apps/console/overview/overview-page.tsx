import type { ReactNode } from 'react';
import { useMay } from '../api/access';
import { currenciesOf } from '../api/names';
import { InCurrency, useCurrencies } from '../reports/report';
import { useChoice } from '../shell/route';
import { Segments } from '../ui/controls';
import { PageHeader } from '../ui/layout';
import { daysText, today } from '../ui/time';
import { ExpiringSoon, OpenOrders, Waiting } from './attention';
import { stockCurrenciesOf } from './figures';
import { RANGES, spansOf } from './spans';
import { Trends } from './trends';

export function OverviewPage(): ReactNode {
  const may = useMay();
  const [seesBooks, seesStock] = [may('accounting:read'), may('inventory:read')];
  const currencies = useCurrencies(seesBooks ? currenciesOf : stockCurrenciesOf);
  const [unit, setUnit] = useChoice('by', RANGES, 'week');
  const spans = spansOf(unit);
  const hasTrends = seesBooks || currencies.all.data?.length !== 0;
  return (
    <>
      <PageHeader
        title="Overview"
        actions={
          hasTrends && (
            <>
              {currencies.select}
              <Segments label="Period" value={unit} options={RANGES} onChange={setUnit} />
            </>
          )
        }
      >
        {daysText({ from: spans[0]?.from ?? '', to: today() })}
      </PageHeader>
      {hasTrends && (
        <InCurrency of={currencies}>{(currency) => <Trends currency={currency} spans={spans} />}</InCurrency>
      )}
      <div className="tiles">
        {seesBooks && <OpenOrders />}
        {seesStock && <Waiting />}
        <ExpiringSoon />
      </div>
    </>
  );
}
