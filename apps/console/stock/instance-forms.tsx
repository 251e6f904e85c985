import type { Answer } from '@daybook/client';
import type { ReactNode } from 'react';
import { useLocations } from '../api/names';
import type { InstanceView, ProductView } from '../api/views';
import { CommandForm } from '../forms/command-form';
import { Action } from '../forms/dialog';
import { AppliesAtInput, Checkbox, DecimalInput, LocationInput, TextInput } from '../forms/fields';
import { useForm } from '../forms/form';
import { decimalText, idText, quantityText } from '../ui/format';

interface InstanceProps {
  readonly product: ProductView;
  readonly instance: InstanceView;
}

const SCOPES = ['inventory:write'] as const;

export const instanceText = ({ id, serialNumber, batchId }: InstanceView): string =>
  serialNumber ?? batchId ?? idText(id);

export function InstanceActions(props: InstanceProps): ReactNode {
  const name = instanceText(props.instance);
  return (
    <span className="row-actions">
      <Action title="Count" label={`Count ${name}`} look="small" scopes={SCOPES}>
        <CountForm {...props} />
      </Action>
      <Action title="Move" label={`Move ${name}`} look="small" scopes={SCOPES}>
        <MoveForm {...props} />
      </Action>
    </span>
  );
}

function CountForm({ product, instance }: InstanceProps): ReactNode {
  const form = useForm();
  const { id: instanceId, quantity: recorded } = instance;
  const [quantity = '', unitCost] = [form.decimal('quantity'), form.decimal('unitCost')];
  const isGone = /^0+(\.0+)?$/.test(quantity);
  const currency = product.value?.currency;
  return (
    <CommandForm
      form={form}
      title="Count goods"
      note={`${product.name ?? product.productId}, ${instanceText(instance)}. The book has ${quantityText(recorded)}.`}
      submit="Record the count"
      blame={({ code }, path) =>
        path ?? (code === 'COST_REQUIRED' || code === 'INVALID_COSTING' ? 'unitCost' : 'quantity')
      }
      send={(client, options): Answer<unknown> => {
        const count = { instanceId, displace: form.isOn('displace'), appliesAt: form.instant('appliesAt') };
        const cost = currency && unitCost ? { amount: unitCost, currency } : undefined;
        // No instance is of nothing.
        return isGone
          ? client.removeInstance(count, options)
          : client.updateInstance({ ...count, quantity, unitCost: cost, note: form.given('note') }, options);
      }}
      done={() => `Counted ${decimalText(quantity)} ${recorded.unit} of ${instanceText(instance)}.`}
    >
      <DecimalInput
        form={form}
        name="quantity"
        label={`Counted (${recorded.unit})`}
        hint="0 takes it out of stock"
        required
      />
      <AppliesAtInput form={form} />
      {!isGone && currency && (
        <DecimalInput
          form={form}
          name="unitCost"
          label={`Unit cost of a surplus (${currency})`}
          hint="The average, if left empty"
        />
      )}
      {!isGone && <TextInput form={form} name="note" label="Note" />}
      <Checkbox
        form={form}
        name="displace"
        label="If held goods are missing, let their holders wait for others"
      />
    </CommandForm>
  );
}

function MoveForm({ product, instance }: InstanceProps): ReactNode {
  const { id: instanceId, quantity, location } = instance;
  const form = useForm({ quantity: quantity.amount });
  const { nameOf } = useLocations();
  return (
    <CommandForm
      form={form}
      title="Move goods"
      note={`${product.name ?? product.productId}, ${instanceText(instance)}. Now at: ${nameOf(location)}.`}
      submit="Move"
      blame={({ code }, path) => path ?? (code === 'NOT_FOUND' ? undefined : 'quantity')}
      send={(client, options) =>
        client.moveInstance(
          {
            instanceId,
            to: form.text('to'),
            quantity: form.decimal('quantity') ?? '',
            appliesAt: form.instant('appliesAt'),
          },
          options,
        )
      }
      done={(moved) => `Moved ${quantityText(moved.quantity)} to ${nameOf(moved.location)}.`}
    >
      <LocationInput form={form} name="to" label="To" blank="Choose a location" except={location} required />
      <DecimalInput form={form} name="quantity" label={`Quantity (${quantity.unit})`} required />
      <AppliesAtInput form={form} />
    </CommandForm>
  );
}
