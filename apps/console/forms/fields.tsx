import { type ComponentProps, type ReactNode, useId } from 'react';
import { useMay } from '../api/access';
import { useLocations } from '../api/names';
import { useLoad } from '../api/use-load';
import { useSettled } from '../ui/use-settled';
import { type Form, ON } from './form';

export interface FieldProps {
  readonly form: Form;
  readonly name: string;
  readonly label: string;
  readonly hint?: ReactNode;
  readonly required?: boolean;
  /** Takes the whole width of the form. */
  readonly wide?: boolean;
}

interface Control {
  readonly id: string;
  readonly name: string;
  readonly value: string;
  readonly required: boolean | undefined;
  readonly 'aria-invalid': boolean;
  readonly 'aria-describedby': string;
  readonly onChange: (event: { readonly target: { readonly value: string } }) => void;
}

const SUGGESTIONS = 20;

/** A label above a control, and below it what is wrong, or else a hint. */
function Labelled({
  form,
  name,
  label,
  hint,
  required,
  wide,
  children,
}: FieldProps & { children: (control: Control) => ReactNode }): ReactNode {
  const [id, below] = [useId(), useId()];
  const fault = form.faults.get(name);
  return (
    <div className={wide ? 'field wide' : 'field'}>
      <label htmlFor={id}>{label}</label>
      {children({
        id,
        name,
        required,
        value: form.text(name),
        'aria-invalid': fault !== undefined,
        'aria-describedby': below,
        onChange: ({ target }) => form.set(name, target.value),
      })}
      <small id={below} className={fault && 'fault'} role={fault && 'alert'}>
        {fault ?? hint}
      </small>
    </div>
  );
}

export function TextInput({ input, ...field }: FieldProps & { input?: ComponentProps<'input'> }): ReactNode {
  return <Labelled {...field}>{(control) => <input autoComplete="off" {...input} {...control} />}</Labelled>;
}

/** Text, because a number field would drop a character that it does not like and send what is left. */
export function DecimalInput(field: FieldProps): ReactNode {
  return <TextInput {...field} input={{ inputMode: 'decimal' }} />;
}

export function DateInput(field: FieldProps): ReactNode {
  return <TextInput {...field} input={{ type: 'date', max: '9998-12-31' }} />;
}

export function AppliesAtInput({ form }: { form: Form }): ReactNode {
  return (
    <TextInput
      form={form}
      name="appliesAt"
      label="Date"
      hint="Now, if left empty"
      input={{ type: 'datetime-local', max: '9998-12-31T23:59' }}
    />
  );
}

export function ChoiceInput({
  options,
  ...field
}: FieldProps & { options: readonly (readonly [value: string, text: string])[] }): ReactNode {
  return (
    <Labelled {...field}>
      {(control) => (
        <select {...control}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

export function LocationInput({
  blank,
  except,
  ...field
}: FieldProps & { blank: string; except?: string | null }): ReactNode {
  const options = Object.entries(useLocations().options).filter(([id]) => id !== except);
  return <ChoiceInput {...field} options={[['', blank], ...options]} />;
}

/** Takes an account's id, and suggests those whose id or name holds what is typed. */
export function AccountInput({
  currency,
  ...field
}: FieldProps & { currency: string | undefined }): ReactNode {
  const list = useId();
  const q = useSettled(field.form.given(field.name));
  const isReadable = useMay()('accounting:read');
  const { data = [] } = useLoad([q, currency], async (ask) =>
    isReadable ? (await ask('listAccounts', { q, currency, limit: SUGGESTIONS })).items : [],
  );
  const chosen = data.find(({ id }) => id === field.form.text(field.name));
  return (
    <>
      <TextInput
        {...field}
        hint={chosen?.name ?? field.hint}
        input={{ list, autoCapitalize: 'off', spellCheck: false }}
      />
      <datalist id={list}>
        {data.map(
          ({ id, name, controller }) => controller === null && <option key={id} value={id} label={name} />,
        )}
      </datalist>
    </>
  );
}

export function Checkbox({ form, name, label }: Pick<FieldProps, 'form' | 'name' | 'label'>): ReactNode {
  return (
    <label className="checkbox wide">
      <input
        type="checkbox"
        checked={form.isOn(name)}
        onChange={({ target }) => form.set(name, target.checked ? ON : '')}
      />
      {label}
    </label>
  );
}
