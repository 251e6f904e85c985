import { defineCommand, is, OptionalField, schema, type Shown } from '@daybook/contract';
import type { Instant, Quantity, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Parcels } from '../domain/returns/parcels';
import { LockOrigin } from '../domain/streams';
import { APPLIES_AT, LockBody } from '../fields';
import { returnGoods } from '../steps/returns';
import { instanceViewSchema } from '../views/instance';

export class ReturnGoodsBody extends LockBody {
  @OptionalField(is.quantity, 'All that is out by default. The last shipped comes back first.')
  readonly quantity?: Quantity;

  @OptionalField(is.id, 'Only what was shipped of this instance.')
  readonly instanceId?: string;

  @OptionalField(is.id, 'By default, where the goods left.')
  readonly location?: string;

  @OptionalField(is.boolean, '`false` leaves them without a resource, so that they cannot be locked.')
  readonly available?: boolean;

  @OptionalField(is.instant, APPLIES_AT)
  readonly appliesAt?: Instant;
}

const returnViewSchema = schema.object('ReturnView', {
  instances: schema.list(instanceViewSchema),
  cost: schema.nullable(schema.money),
  transactionId: schema.nullable(schema.text),
});
export type ReturnView = Shown<typeof returnViewSchema>;

export class ReturnGoods extends defineCommand({
  name: 'ReturnGoods',
  summary: 'Bring back what a lock has shipped, at the cost that it left at',
  route: 'POST /locks/{lockId}/return',
  scopes: ['inventory:write'],
  needs: ({ lockId }) => [
    [LockOrigin, lockId],
    [Parcels, lockId],
  ],
  body: ReturnGoodsBody,
  result: returnViewSchema,
}) {}

@CommandHandler(ReturnGoods)
export class ReturnGoodsHandler implements ICommandHandler<ReturnGoods> {
  async execute({ body, session }: ReturnGoods): Promise<Result<ReturnView>> {
    return (await returnGoods(session, body)).map(({ instances, cost, transactionId }) => ({
      instances,
      cost,
      transactionId,
    }));
  }
}
