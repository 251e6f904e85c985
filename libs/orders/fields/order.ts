// The body that PlaceOrder and PreviewOrder share.
import { Field, is, OptionalField } from '@daybook/contract';
import { criteriaRule, MAX_SLOTS, SlotInput } from '@daybook/inventory';
import {
  type Condition,
  type Decimal,
  fail,
  type FieldError,
  type Instant,
  type JsonObject,
  Money,
  ok,
  type Quantity,
} from '@daybook/kernel';
import { parametersRule, type ParameterValues } from '@daybook/pricing';
import { TAX_ROUNDINGS, type TaxRounding } from '../domain/events';
import { faults, MAX_LINES, repeatsIn } from './checks';

const MAX_DISCOUNTS = 20;
const MAX_TAXES = 4;

const percentRule = is.refined(is.notNegative, (percent) =>
  percent.greaterThan(100) ? fail('must not be above 100') : ok(percent),
);

export class OrderLineInput {
  @OptionalField(is.id, 'Its place in the list, from "1", by default.')
  readonly id?: string;

  @OptionalField(is.text)
  readonly description?: string;

  @OptionalField(is.quantity, '1 by default. Of a booking, the places.')
  readonly quantity?: Quantity;

  @OptionalField(is.listOf(is.id, { max: MAX_TAXES }), 'By name.')
  readonly taxes?: readonly string[];

  @OptionalField(is.id, "The order's by default.")
  readonly salesAccountId?: string;

  @OptionalField(is.money, "The price of one of the product's unit. Give this or `component`.")
  readonly unitPrice?: Money;

  @OptionalField(is.id, "Prices the line. It gets the line's `quantity`, or a booking's `from` and `to`.")
  readonly component?: string;

  @OptionalField(parametersRule, "The component's other parameters.")
  readonly parameters?: ParameterValues;

  @OptionalField(is.id, 'Makes the line a lock. Without it, the line is a service.')
  readonly productId?: string;

  @OptionalField(is.id)
  readonly location?: string;

  @OptionalField(criteriaRule)
  readonly criteria?: Condition;

  @OptionalField(is.id)
  readonly instanceId?: string;

  @OptionalField(is.listOf(is.object(SlotInput), { min: 1, max: MAX_SLOTS }), 'Makes the line a booking.')
  readonly slots?: readonly SlotInput[];

  static check(line: OrderLineInput): FieldError[] {
    const { quantity, unitPrice, component, parameters, productId, slots = [], taxes = [] } = line;
    const isComputed = component !== undefined;
    return faults(
      ['quantity', quantity?.amount.isZero() && 'must be above zero'],
      ['unitPrice', !unitPrice && !isComputed && 'is required, or else component'],
      ['unitPrice', unitPrice && isComputed && 'cannot be given together with component'],
      ['parameters', parameters && !isComputed && 'needs component'],
      ['slots', slots.length > 1 && isComputed && 'may have only one item on a line with a component'],
      ['taxes', repeatsIn(taxes)],
      ...(['location', 'criteria', 'instanceId', 'slots'] as const).map(
        (field) =>
          [field, productId === undefined && line[field] !== undefined && 'needs productId'] as const,
      ),
    );
  }
}

export class DiscountInput {
  @Field(is.id)
  readonly name!: string;

  @OptionalField(is.money, 'Cut to what its lines have left. Give this or `percent`.')
  readonly amount?: Money;

  @OptionalField(percentRule, 'Of what the discounts before it have left.')
  readonly percent?: Decimal;

  @OptionalField(is.listOf(is.id, { min: 1, max: MAX_LINES }), 'The ids of its lines. All by default.')
  readonly lines?: readonly string[];

  static check({ amount, percent, lines = [] }: DiscountInput): FieldError[] {
    return faults(
      ['amount', !amount && !percent && 'is required, or else percent'],
      ['amount', amount && percent && 'cannot be given together with percent'],
      ['amount', amount?.amount.isNegative() && 'must not be negative'],
      ['lines', repeatsIn(lines)],
    );
  }
}

export class CashRoundingInput {
  @Field(is.notNegative, 'The smallest coin, such as 0.05.')
  readonly step!: Decimal;

  @Field(is.id, 'Takes the difference.')
  readonly accountId!: string;
}

export class OrderInput {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.currency)
  readonly currency!: string;

  @Field(is.id, 'The total is held on it, and each invoice debits it.')
  readonly customerAccountId!: string;

  @Field(is.id, 'Is credited with the net.')
  readonly salesAccountId!: string;

  @Field(is.listOf(is.object(OrderLineInput), { min: 1, max: MAX_LINES }))
  readonly lines!: readonly OrderLineInput[];

  @OptionalField(is.listOf(is.object(DiscountInput), { max: MAX_DISCOUNTS }), 'Applied in order.')
  readonly discounts?: readonly DiscountInput[];

  @OptionalField(is.boolean, 'False by default: tax is added to the prices.')
  readonly pricesIncludeTax?: boolean;

  @OptionalField(is.oneOf(TAX_ROUNDINGS), 'Rounds each tax once (`TOTAL`, the default), or on each `LINE`.')
  readonly taxRounding?: TaxRounding;

  @OptionalField(is.duration, 'It runs out after this, unless it is confirmed.')
  readonly ttl?: string;

  @OptionalField(is.boolean, 'Its lines wait for stock or slots that are lacking.')
  readonly wait?: boolean;

  @OptionalField(is.boolean, 'Fulfils it at once, as a till does.')
  readonly fulfil?: boolean;

  @OptionalField(
    is.instant,
    'With `fulfil`: the date of the prices, the taxes and the invoice. Now by default.',
  )
  readonly appliesAt?: Instant;

  @OptionalField(is.object(CashRoundingInput), 'With `fulfil`, and without `wait`.')
  readonly cashRounding?: CashRoundingInput;

  @OptionalField(is.metadata, 'Its postings get this too.')
  readonly metadata?: JsonObject;

  static check({ currency, lines, wait, fulfil, appliesAt, cashRounding }: OrderInput): FieldError[] {
    const step = cashRounding && new Money(cashRounding.step, currency);
    return faults(
      ['lines', repeatsIn(lines.map(lineIdOf))],
      ['appliesAt', appliesAt && !fulfil && 'needs fulfil'],
      ['cashRounding', step && (!fulfil || wait) && 'needs fulfil, and cannot be given together with wait'],
      [
        'cashRounding.step',
        step &&
          (step.amount.isZero() || !step.fitsCurrency()) &&
          `must be one or more minor units of ${currency}`,
      ],
    );
  }
}

export function lineIdOf({ id }: OrderLineInput, index: number): string {
  return id ?? String(index + 1);
}
