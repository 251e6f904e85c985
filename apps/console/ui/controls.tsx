import { type ReactNode, useId, useState } from 'react';
import { setParams, useParam } from '../shell/route';
import { Icon } from './icon';
import type { Days } from './time';

export function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

interface ControlProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

/** The text of each option, by its value. */
type ChoiceProps<Value extends string> = ControlProps<Value> & { readonly options: Record<Value, string> };

export function DateField({ label, value, onChange }: ControlProps<string>): ReactNode {
  return (
    <Field label={label}>
      <input type="date" max="9998-12-31" value={value} onChange={(event) => onChange(event.target.value)} />
    </Field>
  );
}

/** The days that the page's address names. */
export function useDays(initial: Partial<Days> = {}): Days {
  return { from: useParam('from', initial.from)[0], to: useParam('to', initial.to)[0] };
}

export function DaysFields({ days: { from, to } }: { days: Days }): ReactNode {
  return (
    <>
      <DateField label="From" value={from} onChange={(date) => setParams({ from: date })} />
      <DateField label="To" value={to} onChange={(date) => setParams({ to: date })} />
    </>
  );
}

export function Select<Value extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.target.value as Value)}>
      {Object.entries<string>(options).map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** Radio buttons underneath, so the arrow keys work. */
export function Segments<Value extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const group = useId();
  return (
    <div className="segments" role="radiogroup" aria-label={label}>
      {Object.entries<string>(options).map(([option, text]) => (
        <label key={option}>
          <input
            type="radio"
            name={group}
            checked={option === value}
            onChange={() => onChange(option as Value)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

/** Reports its text on Enter, and when it is cleared. */
export function Lookup({ label, value, onChange }: ControlProps<string>): ReactNode {
  const [draft, setDraft] = useState({ of: value, text: value });
  if (draft.of !== value) setDraft({ of: value, text: value });
  const type = (text: string): void => {
    setDraft({ of: value, text });
    if (text === '') onChange('');
  };
  return (
    <form className="lookup" action={() => onChange(draft.text)}>
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        autoCapitalize="off"
        value={draft.text}
        onChange={(event) => type(event.target.value)}
      />
    </form>
  );
}
