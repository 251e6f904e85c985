import type { ValueOf } from '@daybook/client';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/use-load';
import { PAGE_SIZE } from '../api/use-pages';
import type { CalculatorView } from '../api/views';
import { Amount } from '../ui/amounts';
import { countText } from '../ui/format';
import { Card } from '../ui/layout';
import { Loaded } from '../ui/states';
import { type Column, Pager, Table } from '../ui/table';
import { localTime, periodText, weekdayText } from '../ui/time';
import { useSettled } from '../ui/use-settled';
import { type Inputs, requestParameters, withQuantity } from './inputs';
import { ParameterForm } from './parameter-form';

type OverPeriod = Extract<CalculatorView, { type: 'OVER_PERIOD' }>;
type Piece = NonNullable<ValueOf<'CalculatePrice'>['pieces']>[number];

/** A price over a period, with the nights, days or hours that it is the sum of. */
export function PeriodPrice({ calculator }: { calculator: OverPeriod }): ReactNode {
  const [inputs, setInputs] = useState<Inputs>({
    // Such a price is mostly of one room or one car.
    texts: new Map(calculator.per !== 'QUANTITY' ? [['quantity', '1']] : []),
    currency: 'EUR',
    interpretation: calculator.interpretation,
  });
  const isConverted = inputs.interpretation !== calculator.interpretation;
  const parameters = isConverted ? withQuantity(calculator.parameters) : calculator.parameters;
  const settled = useSettled(inputs);
  const load = useQuery('calculatePrice', {
    name: calculator.name,
    parameters: requestParameters(settled, parameters),
    interpretation: settled.interpretation,
  });
  return (
    <div className="split">
      <Card
        title="Price and its pieces"
        note={
          load.data?.pieces &&
          `Pieces: ${countText(load.data.pieces.length)}${calculator.interpretation === 'UNIT' ? ', each for a quantity of 1' : ''}`
        }
      >
        <Loaded from={load}>
          {({ price, pieces = [] }) => (
            <>
              <output className="price" aria-label="Price">
                <Amount of={price} />
              </output>
              <Pieces key={pieces.length} pieces={pieces} calculator={calculator} />
            </>
          )}
        </Loaded>
      </Card>
      <ParameterForm parameters={parameters} inputs={inputs} onChange={setInputs} />
      <Card title="Formula">
        <pre className="listing">{calculator.formula}</pre>
      </Card>
    </div>
  );
}

/** A night or a day of a month is a date on the calculator's own calendar, wherever the user is. */
function pieceText(piece: Piece, { per, timeZone }: OverPeriod): string {
  return per === 'NIGHT' || per === 'MONTH'
    ? localTime(piece.from).setZone(timeZone).toFormat('ccc d LLL yyyy', { locale: 'en-US' })
    : `${weekdayText(piece.from)} ${periodText(piece)}`;
}

function Pieces({ pieces, calculator }: { pieces: readonly Piece[]; calculator: OverPeriod }): ReactNode {
  const [number, turnTo] = useState(1);
  const largest = Math.max(...pieces.map(({ amount }) => Math.abs(Number(amount.amount)))) || 1;
  const columns: Column<Piece>[] = [
    { title: 'Piece', cell: (piece) => pieceText(piece, calculator) },
    {
      title: 'Share',
      only: 'wide',
      cell: ({ amount }) => (
        <span className="bar" aria-hidden>
          <span style={{ width: `${(100 * Math.abs(Number(amount.amount))) / largest}%` }} />
        </span>
      ),
    },
    { title: 'Amount', numeric: true, cell: ({ amount }) => <Amount of={amount} /> },
  ];
  const back = number > 1 ? () => turnTo(number - 1) : undefined;
  const forward = number * PAGE_SIZE < pieces.length ? () => turnTo(number + 1) : undefined;
  return (
    <>
      <Table
        label="Pieces"
        columns={columns}
        rows={pieces.slice((number - 1) * PAGE_SIZE, number * PAGE_SIZE)}
      />
      <Pager label="Pieces" paging={{ number, back, forward }} />
    </>
  );
}
