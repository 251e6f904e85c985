import type { InputOf } from '@daybook/client';
import type { Interpretation, ParameterInfo, ParameterKind } from '../api/views';
import { addDays, instantOf, today } from '../ui/time';

/** What the user has entered in the explorer. A map, because a parameter may have any name. */
export interface Inputs {
  readonly texts: ReadonlyMap<string, string>;
  /** Of every parameter that is money. */
  readonly currency: string;
  readonly interpretation: Interpretation;
}

export type Given = NonNullable<InputOf<'CalculatePrice'>['parameters']>;

const QUANTITY: ParameterInfo = { name: 'quantity', kind: 'DECIMAL', values: [] };

/** Converting between interpretations takes a quantity, even where the price reads none. */
export function withQuantity(parameters: readonly ParameterInfo[]): readonly ParameterInfo[] {
  return parameters.some(({ name }) => name === QUANTITY.name) ? parameters : [...parameters, QUANTITY];
}

/** What the user entered, or else a value that is likely to have a price. */
export function textOf({ texts }: Inputs, { name, kind, values }: ParameterInfo): string {
  // A period must end after it starts.
  const day = name === 'to' ? addDays(today(), 3) : today();
  const examples: Record<ParameterKind, string> = {
    TEXT: values[0] ?? '',
    BOOLEAN: 'false',
    DECIMAL: '20',
    MONEY: '100',
    DATE: day,
    TIME: '12:00',
    INSTANT: `${day}T12:00`,
  };
  return texts.get(name) ?? examples[kind];
}

export function withText(inputs: Inputs, name: string, text: string): Inputs {
  return { ...inputs, texts: new Map(inputs.texts).set(name, text) };
}

/** The `parameters` of a request. Those left empty are left out. */
export function requestParameters(inputs: Inputs, parameters: readonly ParameterInfo[]): Given {
  const given = parameters.flatMap((parameter): [string, Given[string]][] => {
    const { name, kind } = parameter;
    const text = textOf(inputs, parameter);
    if (text === '') return [];
    if (kind === 'INSTANT') return [[name, instantOf(text)]];
    if (kind === 'MONEY') return [[name, { amount: text, currency: inputs.currency }]];
    return [[name, kind === 'BOOLEAN' ? text === 'true' : text]];
  });
  return Object.fromEntries(given);
}
