// How a command names an order, and parts of it.
import { Field, is, OptionalField } from '@daybook/contract';
import type { FieldError, Quantity } from '@daybook/kernel';
import { faults, MAX_LINES, repeatsIn } from './checks';

export const ORDER_SCOPES = ['inventory:write', 'accounting:write'] as const;

export class OrderBody {
  @Field(is.id)
  readonly orderId!: string;
}

export class LinePartInput {
  @Field(is.id, "The line's id.")
  readonly id!: string;

  @OptionalField(is.quantity, 'All that it can be by default.')
  readonly quantity?: Quantity;
}

export class OrderPartsBody extends OrderBody {
  @OptionalField(
    is.listOf(is.object(LinePartInput), { min: 1, max: MAX_LINES }),
    'All that it can be by default.',
  )
  readonly lines?: readonly LinePartInput[];

  static check({ lines = [] }: OrderPartsBody): FieldError[] {
    return faults(['lines', repeatsIn(lines.map(({ id }) => id))]);
  }
}
