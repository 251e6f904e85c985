import { controlAccount, loadAccount, takeRole } from '@daybook/accounting';
import { defineCommand, Field, is, OptionalField, type Session } from '@daybook/contract';
import { type Money, quoted, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkPrice, invalidCosting } from '../domain/costing/valuation';
import { InventoryEntry } from '../domain/entry/aggregate';
import { COSTING_METHODS, type CostingMethod } from '../domain/facts';
import { isTemporal } from '../domain/products/product';
import { ProductMovementBody } from '../fields';
import { change } from '../steps/door';
import { openEntry } from '../steps/open';
import { checkOtherSide, STOCK } from '../steps/posting';
import { type PostedView, postedView, postedViewSchema } from '../views/movement';

export class StartCostingBody extends ProductMovementBody {
  @Field(is.oneOf(COSTING_METHODS))
  readonly method!: CostingMethod;

  @Field(is.id, 'An unused ASSET account, or the stock account of another product.')
  readonly stockAccountId!: string;

  @Field(is.id, 'Debited with what is sold.')
  readonly costOfGoodsAccountId!: string;

  @Field(is.id, 'Takes what is lost and found.')
  readonly adjustmentAccountId!: string;

  @OptionalField(is.money, 'Of the stock that is on hand.')
  readonly unitCost?: Money;

  @OptionalField(is.id, 'Credited with the value of the stock that is on hand.')
  readonly creditAccountId?: string;
}

export class StartCosting extends defineCommand({
  name: 'StartCosting',
  summary: "Keep a product's value on a stock account from now on",
  route: 'POST /inventory/{productId}/costing',
  scopes: ['inventory:write', 'accounting:write'],
  needs: ({ productId }) => [[InventoryEntry, productId]],
  body: StartCostingBody,
  result: postedViewSchema,
}) {}

@CommandHandler(StartCosting)
export class StartCostingHandler implements ICommandHandler<StartCosting> {
  async execute({ body, session }: StartCosting): Promise<Result<PostedView>> {
    const {
      productId,
      method,
      stockAccountId,
      costOfGoodsAccountId,
      adjustmentAccountId,
      unitCost,
      appliesAt,
    } = body;
    const entry = await openEntry(session, productId, body.expectedVersion);
    if (!entry.ok) return entry;
    if (entry.value.costing) return invalidCosting(`${quoted(productId)} already has costing.`);
    if (isTemporal(entry.value.product))
      return invalidCosting(`${quoted(productId)} is booked by time, and has no cost.`);
    const currency = await this.claimAccounts(session, body);
    if (!currency.ok) return currency;
    const terms = { unitCost, accountId: body.creditAccountId, appliesAt };
    const priced = checkPrice(productId, { currency: currency.value }, terms);
    if (!priced.ok) return priced;
    const data = {
      productId,
      method,
      stockAccountId,
      costOfGoodsAccountId,
      adjustmentAccountId,
      currency: currency.value,
    };
    return (await change(session, entry.value, [{ type: 'CostingStarted', data }], terms)).map(postedView);
  }

  /** The other accounts get a role, so that none of them can become a stock account and so block this product. */
  private async claimAccounts(session: Session, body: StartCostingBody): Promise<Result<string>> {
    const { stockAccountId, costOfGoodsAccountId, adjustmentAccountId, creditAccountId } = body;
    const stock = await loadAccount(session, stockAccountId);
    if (!stock.ok) return stock;
    const { type, currency } = stock.value.terms;
    if (type !== 'ASSET')
      return invalidCosting(`The stock account ${quoted(stockAccountId)} must be an ASSET, not ${type}.`);
    const accountIds = [costOfGoodsAccountId, adjustmentAccountId];
    for (const accountId of [...accountIds, creditAccountId]) {
      const checked = await checkOtherSide(session, { currency }, accountId);
      if (!checked.ok) return checked;
    }
    const roles = await takeRole(session, { role: 'COSTING', accountIds });
    if (!roles.ok) return roles;
    return (await controlAccount(session, stockAccountId, STOCK, 'INVALID_COSTING')).map(() => currency);
  }
}
