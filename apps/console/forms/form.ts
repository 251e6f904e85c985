import { useState } from 'react';
import { instantOf } from '../ui/time';
import { type Faults, NO_FIELD } from './faults';

/** What a form's fields hold, and what is wrong with them. The readers give undefined for an empty field. */
export interface Form {
  readonly text: (name: string) => string;
  readonly given: (name: string) => string | undefined;
  readonly decimal: (name: string) => string | undefined;
  readonly instant: (name: string) => string | undefined;
  readonly isOn: (name: string) => boolean;
  readonly set: (name: string, text: string) => void;
  readonly faults: Faults;
  readonly setFaults: (faults: Faults) => void;
}

export const ON = 'on';

/** Some keypads have only a comma. One that might group thousands is left for the server to refuse. */
const DECIMAL_COMMA = /^(-?\d+),(?!\d{3}$)(\d+)$/;

export function useForm(initial: Readonly<Record<string, string>> = {}): Form {
  const [texts, setTexts] = useState<ReadonlyMap<string, string>>(new Map());
  const [faults, setFaults] = useState<Faults>(new Map());
  const text = (name: string): string => texts.get(name) ?? initial[name] ?? '';
  const given = (name: string): string | undefined => (text(name).trim() === '' ? undefined : text(name));
  return {
    text,
    given,
    decimal: (name) => given(name)?.trim().replace(DECIMAL_COMMA, '$1.$2'),
    instant: (name) => given(name) && instantOf(text(name)),
    isOn: (name) => text(name) === ON,
    set(name, value) {
      setTexts((before) => new Map(before).set(name, value));
      setFaults(new Map([...faults].filter(([field]) => field !== name && field !== NO_FIELD)));
    },
    faults,
    setFaults,
  };
}
