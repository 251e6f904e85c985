import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import { addDuration, type JsonObject, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { breakdownOf } from '../domain/breakdown';
import { findTree } from '../domain/component-tree';
import { Quote } from '../domain/quote';
import { pricingEvents } from '../domain/streams';
import { PricedAtParams } from '../fields/parameters';
import { inCatalogue } from '../steps/catalogue';
import { quoteView, type QuoteView, quoteViewSchema } from '../views/quote';

export class CreateQuoteBody extends PricedAtParams {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id)
  readonly component!: string;

  @OptionalField(is.duration, 'How long from now it may be posted. For ever by default.')
  readonly ttl?: string;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;
}

export class CreateQuote extends defineCommand({
  name: 'CreateQuote',
  summary: "Record a component's breakdown",
  route: 'POST /quotes',
  creates: true,
  scopes: ['pricing:write'],
  body: CreateQuoteBody,
  result: quoteViewSchema,
}) {}

@CommandHandler(CreateQuote)
export class CreateQuoteHandler implements ICommandHandler<CreateQuote> {
  async execute({ body, session }: CreateQuote): Promise<Result<QuoteView>> {
    const { component, parameters = {}, at = session.now, ttl, metadata = {} } = body;
    const id = await session.claimId(Quote, body.id);
    if (!id.ok) return id;
    const tree = await inCatalogue(session, findTree(component, at));
    const breakdown = tree.flatMap((found) => breakdownOf(found, parameters, 'TOTAL'));
    if (!breakdown.ok) return breakdown;
    const expiresAt = ttl === undefined ? null : addDuration(session.now, ttl);
    const terms = {
      quoteId: id.value,
      component,
      parameters,
      at,
      expiresAt,
      breakdown: breakdown.value,
      metadata,
    };
    await session.record(pricingEvents, [{ type: 'PriceQuoted', data: terms }]);
    return ok(quoteView({ terms, transactionId: null }, session.now));
  }
}
