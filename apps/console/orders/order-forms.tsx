import { Fragment, type ReactNode } from 'react';
import type { InvoiceView, OrderView } from '../api/views';
import { CommandForm } from '../forms/command-form';
import { Action } from '../forms/dialog';
import type { Blame } from '../forms/faults';
import { AppliesAtInput, Checkbox, DecimalInput, LocationInput } from '../forms/fields';
import { type Form, ON, useForm } from '../forms/form';
import { links } from '../shell/route';
import { Exact } from '../ui/exact';
import { isZero, moneyText } from '../ui/format';
import { invoiceTitle } from './invoices';
import { inUnitOf, type OrderLine, useLineNames } from './lines';
import { quantityOf, type Shipped, ShippedInput, useShipped } from './shipped';

const SCOPES = ['inventory:write', 'accounting:write'] as const;

/** How much of a line each step can take. */
const ready = ({ open, waitingFor }: OrderLine): string => Exact.sub(open, waitingFor).toFixed();
const open = (line: OrderLine): string => line.open;
const out = ({ fulfilled, returned }: OrderLine): string => Exact.sub(fulfilled, returned).toFixed();

export function OrderActions({ order }: { order: OrderView }): ReactNode {
  const has = (most: (line: OrderLine) => string): boolean => order.lines.some((line) => !isZero(most(line)));
  return (
    <>
      {has(out) && (
        <Action title="Return" scopes={SCOPES}>
          <ReturnForm order={order} />
        </Action>
      )}
      {has(open) && (
        <Action title="Cancel" scopes={SCOPES}>
          <CancelForm order={order} />
        </Action>
      )}
      {has(ready) && (
        <Action title="Fulfil" look="primary" scopes={SCOPES}>
          <FulfilForm order={order} />
        </Action>
      )}
    </>
  );
}

interface Part {
  readonly id: string;
  readonly quantity: string;
  readonly instanceId?: string;
}

interface Parts {
  readonly form: Form;
  /** Those with a quantity, as the command takes them. */
  readonly lines: Part[];
  readonly blame: Blame;
  readonly fields: ReactNode;
}

/** A quantity for each line that the step can take something of, at first all that it can, or else for each of its `shipped`. */
function useParts(
  order: OrderView,
  most: (line: OrderLine) => string,
  state: string,
  shipped: readonly Shipped[] = [],
): Parts {
  const nameOf = useLineNames(order);
  const offered = order.lines
    .filter((line) => !isZero(most(line)))
    .map((line, index) => ({
      line,
      field: `line${index}`,
      picking: `pick${index}`,
      goods: shipped.filter(({ lockId }) => lockId === line.lockId),
    }));
  const form = useForm({
    restock: ON,
    ...Object.fromEntries(offered.map(({ line, field }) => [field, most(line)])),
  });
  const chosen = offered
    .flatMap(({ line: { id }, field, picking, goods }): { field: string; part: Part }[] =>
      form.isOn(picking)
        ? goods.map((one) => ({
            field: one.field,
            part: { id, instanceId: one.instance.id, quantity: quantityOf(form, one) ?? '' },
          }))
        : [{ field, part: { id, quantity: form.decimal(field) ?? '' } }],
    )
    .filter(({ part }) => !/^0*(\.0+)?$/.test(part.quantity));
  return {
    form,
    lines: chosen.map(({ part }) => part),
    blame(problem, path) {
      if (path === undefined) {
        const [only, another] = chosen.filter(({ part }) => part.id === problem.line);
        return another ? undefined : only?.field;
      }
      return path.replace(/^lines\[(\d+)\].*/, (_, index: string) => chosen[Number(index)]?.field ?? '');
    },
    fields: offered.map(({ line, field, picking, goods }) => (
      <Fragment key={field}>
        {!form.isOn(picking) && (
          <DecimalInput
            form={form}
            name={field}
            label={nameOf(line)}
            hint={`${inUnitOf(line, most(line))} ${state}`}
            required={chosen.length === 0}
          />
        )}
        {(goods.length > 0 || form.isOn(picking)) && (
          <Checkbox form={form} name={picking} label={`Choose which of ${nameOf(line)}`} />
        )}
        {form.isOn(picking) && (
          <div className="fields wide picked">
            {goods.map((one) => (
              <ShippedInput key={one.field} form={form} line={line} of={one} />
            ))}
          </div>
        )}
      </Fragment>
    )),
  };
}

const issued = (invoice: InvoiceView): ReactNode => (
  <>
    <a href={links.invoice(invoice.number)}>{invoiceTitle(invoice)}</a> is issued, for{' '}
    {moneyText(invoice.total)}.
  </>
);

function FulfilForm({ order }: { order: OrderView }): ReactNode {
  const { form, lines, blame, fields } = useParts(order, ready, 'ready');
  return (
    <CommandForm
      form={form}
      title={`Fulfil ${order.id}`}
      note="The goods leave, and an invoice is issued. What you leave out stays open."
      submit="Fulfil and invoice"
      blame={blame}
      send={(client, options) =>
        client.fulfilOrder({ orderId: order.id, lines, appliesAt: form.instant('appliesAt') }, options)
      }
      done={issued}
    >
      {fields}
      <AppliesAtInput form={form} />
    </CommandForm>
  );
}

function CancelForm({ order }: { order: OrderView }): ReactNode {
  const { form, lines, blame, fields } = useParts(order, open, 'open');
  return (
    <CommandForm
      form={form}
      title={`Cancel ${order.id}`}
      note="The goods and the money that it holds are freed. What you leave out stays open."
      submit="Cancel these"
      blame={blame}
      send={(client, options) => client.cancelOrder({ orderId: order.id, lines }, options)}
      done={({ status }) =>
        status === 'OPEN' ? 'Cancelled. The rest stays open.' : 'Cancelled. Nothing is open any more.'
      }
    >
      {fields}
    </CommandForm>
  );
}

function ReturnForm({ order }: { order: OrderView }): ReactNode {
  const { form, lines, blame, fields } = useParts(order, out, 'with the customer', useShipped(order));
  const [restock, hasGoods] = [form.isOn('restock'), order.lines.some(({ productId }) => productId !== null)];
  return (
    <CommandForm
      form={form}
      title={`Return from ${order.id}`}
      note="A credit note refunds their share of the price and the tax."
      submit="Issue a credit note"
      blame={blame}
      send={(client, options) =>
        client.returnOrder(
          {
            orderId: order.id,
            lines,
            restock,
            location: restock ? form.given('location') : undefined,
            appliesAt: form.instant('appliesAt'),
          },
          options,
        )
      }
      done={issued}
    >
      {fields}
      {hasGoods && <Checkbox form={form} name="restock" label="The goods come back into stock" />}
      {hasGoods && restock && (
        <LocationInput form={form} name="location" label="Location" blank="Where they left" />
      )}
      <AppliesAtInput form={form} />
    </CommandForm>
  );
}
