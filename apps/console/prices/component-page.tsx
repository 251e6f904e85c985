import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/use-load';
import type { ComponentView } from '../api/views';
import { links } from '../shell/route';
import { Badge, Card, PageHeader } from '../ui/layout';
import { Loaded } from '../ui/states';
import { instantOf } from '../ui/time';
import { useSettled } from '../ui/use-settled';
import { BreakdownTable } from './breakdown-table';
import { type Inputs, requestParameters, withQuantity } from './inputs';
import { ParameterForm, ValueField } from './parameter-form';
import { Versions } from './versions';

export function ComponentPage({ id: name }: { id: string }): ReactNode {
  const [at, setAt] = useState('');
  const [inputs, setInputs] = useState<Inputs>({
    texts: new Map(),
    currency: 'EUR',
    interpretation: 'TOTAL',
  });
  const [settledAt, settledInputs] = [useSettled(at ? instantOf(at) : undefined), useSettled(inputs)];
  const load = useQuery('getComponent', { name, at: settledAt });
  return (
    <>
      <PageHeader
        title={name}
        parent={{ title: 'Prices', href: links.prices() }}
        actions={<ValueField label="Priced at" kind="INSTANT" value={at} onChange={setAt} />}
      >
        <Badge>Component</Badge>{' '}
        {at ? 'With the versions in force at that time' : 'With the versions in force now'}
      </PageHeader>
      <Loaded from={load}>
        {(component) => (
          <div className="split">
            <Card title="Breakdown">
              <LiveBreakdown component={component} inputs={settledInputs} at={settledAt} />
            </Card>

            <ParameterForm
              parameters={parametersOf(component, inputs)}
              inputs={inputs}
              onChange={setInputs}
            />
            <Versions component={component} />
          </div>
        )}
      </Loaded>
    </>
  );
}

function parametersOf(
  { parameters }: ComponentView,
  { interpretation }: Inputs,
): ComponentView['parameters'] {
  return interpretation === 'TOTAL' ? parameters : withQuantity(parameters);
}

function LiveBreakdown({
  component,
  inputs,
  at,
}: {
  component: ComponentView;
  inputs: Inputs;
  at: string | undefined;
}): ReactNode {
  const load = useQuery('calculateBreakdown', {
    name: component.name,
    parameters: requestParameters(inputs, parametersOf(component, inputs)),
    interpretation: inputs.interpretation,
    at,
  });
  return <Loaded from={load}>{(breakdown) => <BreakdownTable root={breakdown} />}</Loaded>;
}
