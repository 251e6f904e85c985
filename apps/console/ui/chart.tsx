import { type ReactNode, useId } from 'react';
import { Area, AreaChart, Bar, BarChart, CartesianGrid, ReferenceDot, Tooltip, XAxis, YAxis } from 'recharts';

/** `x` and `y` only place the point. What the user reads is the exact `label` and `value`. */
export interface Point {
  readonly x: number;
  /** Null leaves a gap. */
  readonly y: number | null;
  readonly label: string;
  readonly value: ReactNode;
}

interface ChartProps {
  readonly title: string;
  readonly points: readonly Point[];
  /** By default a few of the points. */
  readonly ticks?: readonly number[];
  readonly tickText: (x: number) => string;
  readonly curve: 'linear' | 'stepAfter';
  readonly marked?: { readonly x: number; readonly y: number };
}

const TICKS = 6;
const AXIS = {
  tickLine: false,
  axisLine: false,
  tickMargin: 8,
  tick: { fill: 'var(--muted)', fontSize: 12 },
};
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });
const MARGIN = { top: 12, right: 24, bottom: 4, left: 4 };
const Y_AXIS = {
  ...AXIS,
  width: 56,
  niceTicks: 'snap125',
  tickCount: 7,
  tickFormatter: (y: number) => compact.format(y),
} as const;

export function Chart({ title, points, ticks, tickText, curve, marked }: ChartProps): ReactNode {
  const fade = useId();
  const stride = Math.ceil((points.length - 1) / TICKS) || 1;
  return (
    <AreaChart className="chart" responsive aria-label={title} data={points} margin={MARGIN}>
      <linearGradient id={fade} x2="0" y2="1">
        <stop offset="0" stopColor="var(--accent)" stopOpacity={0.2} />
        <stop offset="1" stopColor="var(--accent)" stopOpacity={0.02} />
      </linearGradient>
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis
        {...AXIS}
        dataKey="x"
        type="number"
        domain={['dataMin', 'dataMax']}
        ticks={ticks ?? points.filter((_, index) => index % stride === 0).map(({ x }) => x)}
        tickFormatter={tickText}
        minTickGap={16}
      />
      <YAxis {...Y_AXIS} />
      <Tooltip
        isAnimationActive={false}
        cursor={{ stroke: 'var(--line-strong)' }}
        content={({ label }) => <Reading point={points.find(({ x }) => x === label)} />}
      />
      <Area
        dataKey="y"
        type={curve}
        stroke="var(--accent)"
        strokeWidth={2}
        fill={`url(#${fade})`}
        fillOpacity={1}
        dot={({ cx, cy, index }) =>
          isAlone(points, index) && <circle key={index} cx={cx} cy={cy} r={4} fill="var(--accent)" />
        }
        activeDot={{ r: 4, stroke: 'var(--surface)' }}
        isAnimationActive={false}
      />
      {marked && (
        <ReferenceDot {...marked} r={6} fill="var(--accent)" stroke="var(--surface)" strokeWidth={3} />
      )}
    </AreaChart>
  );
}

/** `heights` only size the bars, one for each series. */
export interface Bars extends Pick<Point, 'label' | 'value'> {
  readonly tick: string;
  readonly heights: readonly number[];
}

export const SERIES_COLOURS = ['var(--accent-pale)', 'var(--accent)'];

export function BarsChart({ title, bars }: { title: string; bars: readonly Bars[] }): ReactNode {
  return (
    <BarChart
      className="chart"
      responsive
      aria-label={title}
      data={bars}
      margin={MARGIN}
      barGap={1}
      barCategoryGap="18%"
    >
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis {...AXIS} dataKey="tick" minTickGap={16} />
      <YAxis {...Y_AXIS} tickCount={5} />
      <Tooltip
        isAnimationActive={false}
        cursor={{ fill: 'var(--sunken)' }}
        content={({ label }) => <Reading point={bars.find(({ tick }) => tick === label)} />}
      />
      {SERIES_COLOURS.map((fill, series) => (
        <Bar
          key={fill}
          dataKey={`heights.${series}`}
          fill={fill}
          radius={[3, 3, 0, 0]}
          isAnimationActive={false}
        />
      ))}
    </BarChart>
  );
}

/** No line reaches a point that has a gap on both sides. */
function isAlone(points: readonly Point[], index: number): boolean {
  const isPlaced = (at: number): boolean => typeof points[at]?.y === 'number';
  return isPlaced(index) && !isPlaced(index - 1) && !isPlaced(index + 1);
}

function Reading({ point }: { point: Pick<Point, 'label' | 'value'> | undefined }): ReactNode {
  return (
    point && (
      <div className="reading" role="status">
        <small>{point.label}</small>
        {point.value}
      </div>
    )
  );
}
