// Lets a return name the serial numbers or batches that come back.
import type { ReactNode } from 'react';
import { useMay } from '../api/access';
import type { Ask } from '../api/client';
import { useLoad } from '../api/use-load';
import type { InstanceView, OrderView } from '../api/views';
import { Checkbox, DecimalInput } from '../forms/fields';
import type { Form } from '../forms/form';
import { instanceText } from '../stock/instance-forms';
import { Exact } from '../ui/exact';
import { isZero } from '../ui/format';
import { inUnitOf, type OrderLine } from './lines';

/** An instance that a line has shipped, with how much of it is still with the customer. */
export interface Shipped {
  readonly lockId: string;
  readonly instance: InstanceView;
  readonly out: string;
  readonly field: string;
}

const MOST_LOCKS = 200;
const MOST_INSTANCES = 1000;
const IDS_IN_A_SEARCH = 100;

/** Empty until it is known, and for a key that may not read stock. */
export function useShipped({ id }: OrderView): Shipped[] {
  const isReadable = useMay()('inventory:read');
  return useLoad([id, isReadable], async (ask) => (isReadable ? shippedFor(ask, id) : [])).data ?? [];
}

async function shippedFor(ask: Ask, owner: string): Promise<Shipped[]> {
  const { items: locks } = await ask('listLocks', { owner, limit: MOST_LOCKS });
  const parts = locks
    .flatMap(({ id: lockId, shipped }) => {
      const outs = shipped
        .map(({ instanceId, quantity, returned }) => ({
          lockId,
          instanceId,
          out: Exact.sub(quantity.amount, returned.amount).toFixed(),
        }))
        .filter(({ out }) => !isZero(out));
      return outs.length > 1 ? outs : [];
    })
    .slice(0, MOST_INSTANCES);
  const instances = new Map<string, InstanceView>();
  for (let first = 0; first < parts.length; first += IDS_IN_A_SEARCH) {
    const ids = parts.slice(first, first + IDS_IN_A_SEARCH).map(({ instanceId }) => instanceId);
    const search = { criteria: { field: 'id', in: ids }, includeRemoved: true, limit: IDS_IN_A_SEARCH };
    for (const found of (await ask('searchInstances', search)).items) instances.set(found.id, found);
  }
  return parts.flatMap(({ instanceId, lockId, out }) => {
    const instance = instances.get(instanceId);
    // Goods without a serial number or a batch cannot be told apart.
    if (!instance || (instance.serialNumber ?? instance.batchId) === null) return [];
    return { lockId, instance, out, field: JSON.stringify([lockId, instanceId]) };
  });
}

/** What the form says comes back of it. */
export function quantityOf(form: Form, { instance, out, field }: Shipped): string | undefined {
  if (instance.serialNumber === null) return form.decimal(field);
  return form.isOn(field) ? out : undefined;
}

export function ShippedInput({
  form,
  line,
  of: { instance, out, field },
}: {
  form: Form;
  line: OrderLine;
  of: Shipped;
}): ReactNode {
  const control = { form, name: field, label: instanceText(instance) };
  return instance.serialNumber === null ? (
    <DecimalInput {...control} hint={`${inUnitOf(line, out)} with the customer`} />
  ) : (
    <Checkbox {...control} />
  );
}
