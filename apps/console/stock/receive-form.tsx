import type { ReactNode } from 'react';
import type { ProductView } from '../api/views';
import { CommandForm } from '../forms/command-form';
import { Action } from '../forms/dialog';
import { type Blame, concerns } from '../forms/faults';
import {
  AccountInput,
  AppliesAtInput,
  ChoiceInput,
  DateInput,
  DecimalInput,
  type FieldProps,
  LocationInput,
  TextInput,
} from '../forms/fields';
import { type Form, useForm } from '../forms/form';
import { quantityText } from '../ui/format';

type Feature = ProductView['features'][string];

export function ReceiveAction({ product }: { product: ProductView }): ReactNode {
  // A receipt with a cost names the account that it credits.
  const scopes = product.costing
    ? (['inventory:write', 'accounting:write'] as const)
    : (['inventory:write'] as const);
  return (
    <Action title="Receive goods" icon="plus" look="primary" scopes={scopes}>
      <ReceiveForm product={product} />
    </Action>
  );
}

function ReceiveForm({ product }: { product: ProductView }): ReactNode {
  const { productId, name, trackingStrategy, unit, value, features } = product;
  const form = useForm();
  const [hasSerials, hasBatches] = [trackingStrategy.includes('SERIAL'), trackingStrategy.includes('BATCH')];
  const [unitCost, creditAccountId] = [form.decimal('unitCost'), form.given('creditAccountId')];

  const blame: Blame = (problem, path) => {
    const { code } = problem;
    if (path !== undefined) return path;
    if (code === 'DUPLICATE_SERIAL') return 'serialNumber';
    if (code === 'COST_REQUIRED' || (code === 'INVALID_COSTING' && unitCost?.startsWith('-')))
      return 'unitCost';
    if (creditAccountId && (code === 'CURRENCY_MISMATCH' || concerns(problem, creditAccountId)))
      return 'creditAccountId';
    const feature = Object.keys(features).find((one) => concerns(problem, one));
    if (feature !== undefined) return `features.${feature}`;
    return code === 'INVALID_INSTANCE' ? (hasSerials ? 'serialNumber' : 'quantity') : undefined;
  };

  return (
    <CommandForm
      form={form}
      title="Receive goods"
      note={name ?? productId}
      submit="Receive"
      blame={blame}
      send={(client, options) =>
        client.createInstance(
          {
            productId,
            serialNumber: form.given('serialNumber'),
            batchId: form.given('batchId'),
            quantity: hasSerials ? undefined : (form.decimal('quantity') ?? ''),
            location: form.given('location'),
            expiryDate: form.given('expiryDate'),
            features: featuresIn(form, features),
            unitCost: value && unitCost ? { amount: unitCost, currency: value.currency } : undefined,
            creditAccountId,
            appliesAt: form.instant('appliesAt'),
          },
          options,
        )
      }
      done={({ quantity }) => `Received ${quantityText(quantity)} of ${name ?? productId}.`}
    >
      {hasSerials ? (
        <TextInput form={form} name="serialNumber" label="Serial number" required />
      ) : (
        <DecimalInput form={form} name="quantity" label={`Quantity (${unit})`} required />
      )}
      <LocationInput form={form} name="location" label="Location" blank="No location" />
      {hasBatches && <TextInput form={form} name="batchId" label="Batch" required />}
      {value && (
        <>
          <DecimalInput form={form} name="unitCost" label={`Unit cost (${value.currency})`} required />
          <AccountInput
            form={form}
            name="creditAccountId"
            label="Account to credit"
            hint="Such as the supplier's"
            currency={value.currency}
            required
          />
        </>
      )}
      {Object.entries(features).map(([feature, definition]) => (
        <FeatureInput
          key={feature}
          form={form}
          name={`features.${feature}`}
          label={feature}
          feature={definition}
        />
      ))}
      {!Object.hasOwn(features, 'expiryDate') && (
        <DateInput form={form} name="expiryDate" label="Good until" />
      )}
      <AppliesAtInput form={form} />
    </CommandForm>
  );
}

function FeatureInput({
  feature: { type, required, values },
  ...field
}: FieldProps & { feature: Feature }): ReactNode {
  const allowed = values ?? (type === 'BOOLEAN' ? [true, false] : undefined);
  if (allowed)
    return (
      <ChoiceInput
        {...field}
        required={required}
        options={['', ...allowed].map((one) => [String(one), String(one)])}
      />
    );
  return type === 'DATE' ? (
    <DateInput {...field} required={required} />
  ) : (
    <TextInput {...field} required={required} />
  );
}

function featuresIn(
  form: Form,
  features: ProductView['features'],
): Record<string, string | number | boolean> {
  const given = Object.entries(features).flatMap(
    ([name, { type }]): [string, string | number | boolean][] => {
      const text = form.given(`features.${name}`);
      if (text === undefined) return [];
      // A number that a float would round goes as text.
      if (type === 'NUMBER' && String(Number(text)) === text) return [[name, Number(text)]];
      return [[name, type === 'BOOLEAN' ? text === 'true' : text]];
    },
  );
  return Object.fromEntries(given);
}
