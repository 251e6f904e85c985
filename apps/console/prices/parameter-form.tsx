import { type ComponentProps, type ReactNode, useId } from 'react';
import type { ParameterInfo, ParameterKind } from '../api/views';
import { Field, Segments, Select } from '../ui/controls';
import { Card } from '../ui/layout';
import { type Inputs, textOf, withText } from './inputs';

const INTERPRETATIONS = { TOTAL: 'Total', UNIT: 'Unit', MARGINAL: 'Marginal' };

const INPUTS: Record<ParameterKind, ComponentProps<'input'>> = {
  TEXT: { type: 'text' },
  BOOLEAN: { type: 'text' },
  DECIMAL: { type: 'number', step: 'any' },
  MONEY: { type: 'number', step: 'any' },
  DATE: { type: 'date', max: '9999-12-31' },
  TIME: { type: 'time' },
  INSTANT: { type: 'datetime-local', max: '9999-12-31T23:59' },
};

interface ValueFieldProps {
  readonly label: string;
  readonly kind: ParameterKind;
  readonly suggestions?: readonly string[];
  readonly value: string;
  readonly onChange: (text: string) => void;
}

export function ValueField({ label, kind, suggestions, value, onChange }: ValueFieldProps): ReactNode {
  const list = useId();
  return (
    <>
      <Field label={label}>
        {kind === 'BOOLEAN' ? (
          <Select label={label} value={value} options={{ true: 'Yes', false: 'No' }} onChange={onChange} />
        ) : (
          <input
            {...INPUTS[kind]}
            list={suggestions && list}
            value={value}
            onChange={(event) => onChange(event.target.value)}
          />
        )}
      </Field>
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((text) => (
            <option key={text} value={text} />
          ))}
        </datalist>
      )}
    </>
  );
}

interface ParameterFormProps {
  readonly parameters: readonly ParameterInfo[];
  readonly inputs: Inputs;
  readonly onChange: (inputs: Inputs) => void;
  /** The upper end of a number's slider. */
  readonly sliderEnd?: string;
  readonly children?: ReactNode;
}

export function ParameterForm({
  parameters,
  inputs,
  onChange,
  sliderEnd = '100',
  children,
}: ParameterFormProps): ReactNode {
  return (
    <Card title="Parameters">
      <div className="card-body">
        <Segments
          label="Interpretation"
          value={inputs.interpretation}
          options={INTERPRETATIONS}
          onChange={(interpretation) => onChange({ ...inputs, interpretation })}
        />
        {parameters.map((parameter) => {
          const { name, kind, values, unit } = parameter;
          const value = textOf(inputs, parameter);
          const enter = (text: string): void => onChange(withText(inputs, name, text));
          return (
            <div key={name} className="parameter">
              <ValueField
                label={unit ? `${name} (${unit})` : name}
                kind={kind}
                suggestions={kind === 'TEXT' ? values : undefined}
                value={value}
                onChange={enter}
              />
              {kind === 'DECIMAL' && (
                <input
                  type="range"
                  aria-label={`Slide ${name}`}
                  max={sliderEnd}
                  value={value}
                  onChange={(event) => enter(event.target.value)}
                />
              )}
            </div>
          );
        })}
        {parameters.some(({ kind }) => kind === 'MONEY') && (
          <ValueField
            label="Currency"
            kind="TEXT"
            value={inputs.currency}
            onChange={(currency) => onChange({ ...inputs, currency })}
          />
        )}
        {children}
      </div>
    </Card>
  );
}
