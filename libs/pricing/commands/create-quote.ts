import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import { addDuration, type JsonObject, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkPostable, Quote } from '../domain/quote';
import { pricingEvents } from '../domain/streams';
import { PricedAtParams, STRICT } from '../fields/parameters';
import { priceComponent } from '../steps/price';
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

  @OptionalField(is.boolean, STRICT)
  readonly strict?: boolean;
}

export class CreateQuote extends defineCommand({
  name: 'CreateQuote',
  summary: "Record a component's breakdown",
  route: 'POST /quotes',
  creates: true,
  scopes: ['pricing:write'],
  body: CreateQuoteBody,
  needs: ({ id }) => [[Quote, id]],
  result: quoteViewSchema,
}) {}

@CommandHandler(CreateQuote)
export class CreateQuoteHandler implements ICommandHandler<CreateQuote> {
  async execute({ body, session }: CreateQuote): Promise<Result<QuoteView>> {
    const { component, parameters = {}, at = session.now, ttl, metadata = {}, strict } = body;
    const id = await session.claimId(Quote, body.id);
    if (!id.ok) return id;
    const breakdown = (await priceComponent(session, { component, parameters, at, strict })).flatMap(
      checkPostable,
    );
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
