import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/use-load';
import type { CalculatorView } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { Select } from '../ui/controls';
import { enumText } from '../ui/format';
import { Badge, Card, PageHeader } from '../ui/layout';
import { Loaded } from '../ui/states';
import { useSettled } from '../ui/use-settled';
import { type Inputs, requestParameters, withQuantity } from './inputs';
import { defaultSpan, startingTexts } from './outline';
import { ParameterForm, ValueField } from './parameter-form';
import { PeriodPrice } from './period-price';
import { PricePlot } from './price-plot';
import { SCALES, type Span } from './scales';

export function CalculatorPage({ id: name }: { id: string }): ReactNode {
  const load = useQuery('getCalculator', { name });
  return (
    <>
      <PageHeader title={name} parent={{ title: 'Prices', href: links.prices() }}>
        <Badge>{load.data ? enumText(load.data.type) : 'Calculator'}</Badge> {load.data?.description}
      </PageHeader>
      <Loaded from={load}>
        {(calculator) =>
          calculator.type === 'OVER_PERIOD' ? (
            <PeriodPrice calculator={calculator} />
          ) : (
            <Explorer calculator={calculator} />
          )
        }
      </Loaded>
    </>
  );
}

function Explorer({ calculator }: { calculator: CalculatorView }): ReactNode {
  const [inputs, setInputs] = useState<Inputs>(() => ({
    texts: startingTexts(calculator),
    currency: 'EUR',
    interpretation: calculator.interpretation,
  }));
  const [chosen, choose] = useState<{ name: string; span?: Span }>();
  const canBePlotted = calculator.parameters.some(({ kind }) => SCALES[kind]);
  const isConverted = inputs.interpretation !== calculator.interpretation;
  const parameters =
    canBePlotted && !isConverted ? calculator.parameters : withQuantity(calculator.parameters);
  const axes = parameters.filter(({ kind }) => SCALES[kind]);
  const axis = axes.find(({ name }) => name === chosen?.name) ?? axes[0];
  const span =
    axis && ((chosen?.name === axis.name ? chosen.span : undefined) ?? defaultSpan(calculator, axis));

  const settled = useSettled(inputs);
  const price = useQuery('calculatePrice', {
    name: calculator.name,
    parameters: requestParameters(settled, parameters),
    interpretation: settled.interpretation,
  });
  if (!axis || !span) return null;

  const ends = { from: 'Plot from', to: 'Plot to' };
  return (
    <div className="split">
      <Card title={`${enumText(inputs.interpretation)} price by ${axis.name}`}>
        <Loaded from={price}>
          {(view) => (
            <output className="price" aria-label="Price">
              <Amount of={view.price} />
            </output>
          )}
        </Loaded>
        <PricePlot
          calculator={calculator}
          parameters={parameters}
          inputs={settled}
          axis={axis}
          span={span}
          price={price.data?.price}
        />
      </Card>

      <ParameterForm
        parameters={parameters}
        inputs={inputs}
        onChange={setInputs}
        sliderEnd={axis.kind === 'DECIMAL' ? span.to : undefined}
      >
        <div className="plot-settings">
          {axes.length > 1 && (
            <Select
              label="Plot by"
              value={axis.name}
              options={Object.fromEntries(axes.map(({ name }) => [name, `Plot by ${name}`]))}
              onChange={(name) => choose({ name })}
            />
          )}
          {(['from', 'to'] as const).map((end) => (
            <ValueField
              key={end}
              label={ends[end]}
              kind={axis.kind}
              value={span[end]}
              onChange={(text) => choose({ name: axis.name, span: { ...span, [end]: text } })}
            />
          ))}
        </div>
      </ParameterForm>
      <Card title="Formula">
        <pre className="listing">{calculator.formula}</pre>
      </Card>
    </div>
  );
}
