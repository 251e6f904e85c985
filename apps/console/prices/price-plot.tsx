import type { ReactNode } from 'react';
import { type Ask, unless } from '../api/client';
import { useLoad } from '../api/use-load';
import type { CalculatorView, Interpretation, MoneyJson, ParameterInfo } from '../api/views';
import { Amount } from '../ui/amounts';
import { Chart, type Point } from '../ui/chart';
import { Empty, Loaded } from '../ui/states';
import { type Given, type Inputs, requestParameters, textOf, withText } from './inputs';
import { landmarksOf } from './outline';
import { samplesOf, SCALES, type Span } from './scales';

interface PricePlotProps {
  readonly calculator: CalculatorView;
  readonly parameters: readonly ParameterInfo[];
  readonly inputs: Inputs;
  readonly axis: ParameterInfo;
  readonly span: Span;
  /** The price at the inputs, to be marked on the line. */
  readonly price: MoneyJson | undefined;
}

/** The refusals that concern one point, and leave a gap in the line. */
const unlessGap = unless('OUT_OF_RANGE', 'INVALID_PARAMETER', 'MISSING_PARAMETER');

export function PricePlot({ calculator, parameters, inputs, axis, span, price }: PricePlotProps): ReactNode {
  const { interpretation } = inputs;
  const scale = SCALES[axis.kind];
  const samples = scale && samplesOf(scale, span, landmarksOf(calculator, axis));
  const sweep =
    scale &&
    samples?.places.map((place) => ({
      x: place.toNumber(),
      label: `${axis.name} ${scale.label(place)}`,
      given: requestParameters(withText(inputs, axis.name, scale.text(place)), parameters),
    }));

  const load = useLoad([sweep, interpretation], async (ask) => {
    const prices = sweep
      ? await pricesAt(
          ask,
          calculator.name,
          sweep.map(({ given }) => given),
          interpretation,
        )
      : [];
    const points = (sweep ?? []).map(({ x, label }, index): Point => {
      const money = prices[index];
      return {
        x,
        label,
        y: money ? Number(money.amount) : null,
        value: money ? <Amount of={money} /> : 'No price',
      };
    });
    return { points, ticks: samples?.ticks, tickText: scale?.tick ?? String };
  });

  const isStepped =
    interpretation === calculator.interpretation && ['STEP_FUNCTION', 'COMPOSITE'].includes(calculator.type);
  const marked = scale &&
    price && { x: scale.place(textOf(inputs, axis)).toNumber(), y: Number(price.amount) };
  return (
    <Loaded from={load}>
      {(plot) =>
        plot.points.some(({ y }) => y !== null) ? (
          <Chart
            {...plot}
            title={`Price by ${axis.name}`}
            curve={isStepped ? 'stepAfter' : 'linear'}
            marked={marked}
          />
        ) : (
          <Empty title="Nothing to plot">
            The plot must end after it starts, and have a price somewhere in between.
          </Empty>
        )
      }
    </Loaded>
  );
}

/** One point without a price fails a whole simulation, so the points are then asked for one by one. */
async function pricesAt(
  ask: Ask,
  name: string,
  points: Given[],
  interpretation: Interpretation,
): Promise<(MoneyJson | undefined)[]> {
  const all = await ask('simulatePrices', { name, points, interpretation }).catch(unlessGap);
  const each =
    all?.results ??
    (await Promise.all(
      points.map((parameters) =>
        ask('calculatePrice', { name, parameters, interpretation }).catch(unlessGap),
      ),
    ));
  return each.map((result) => result?.price);
}
