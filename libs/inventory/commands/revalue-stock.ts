import { defineCommand, Field, is } from '@daybook/contract';
import type { Money, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkMoney, notCosted } from '../domain/costing/valuation';
import { InventoryEntry } from '../domain/entry/aggregate';
import { ProductMovementBody } from '../fields';
import { change } from '../steps/door';
import { openEntry } from '../steps/open';
import { type PostedView, postedView, postedViewSchema } from '../views/movement';

export class RevalueStockBody extends ProductMovementBody {
  @Field(is.money, 'Negative for a write-down.')
  readonly amount!: Money;

  @Field(is.id, 'The other side of the posting.')
  readonly accountId!: string;
}

export class RevalueStock extends defineCommand({
  name: 'RevalueStock',
  summary: "Add to the value of a product's stock, or write it down",
  route: 'POST /inventory/{productId}/revalue',
  scopes: ['inventory:write', 'accounting:write'],
  needs: ({ productId }) => [[InventoryEntry, productId]],
  body: RevalueStockBody,
  result: postedViewSchema,
}) {}

@CommandHandler(RevalueStock)
export class RevalueStockHandler implements ICommandHandler<RevalueStock> {
  async execute({ body, session }: RevalueStock): Promise<Result<PostedView>> {
    const { productId, amount, accountId, appliesAt } = body;
    const entry = await openEntry(session, productId, body.expectedVersion);
    if (!entry.ok) return entry;
    const { costing } = entry.value;
    const checked = costing ? checkMoney(costing, amount, true) : notCosted(productId);
    if (!checked.ok) return checked;
    const terms = { cost: amount, accountId, appliesAt };
    return (await change(session, entry.value, [{ type: 'StockRevalued', data: { productId } }], terms)).map(
      postedView,
    );
  }
}
