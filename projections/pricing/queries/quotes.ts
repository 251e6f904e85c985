import type { Page } from '@daybook/contract';
import { notFound, ok, type Result } from '@daybook/kernel';
import { GetQuote, ListQuotes, type QuoteView } from '@daybook/pricing';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type QuoteDocument, quoteMetadata, quotes } from '../collections';
import { pricingProjection } from '../projection';

@QueryHandler(GetQuote)
export class GetQuoteHandler implements IQueryHandler<GetQuote> {
  constructor(private readonly views: Views) {}

  execute({ params: { quoteId }, consistency }: GetQuote): Promise<Result<QuoteView>> {
    return this.views.read(pricingProjection, consistency, async (reader) => {
      const quote = await reader.get(quotes, quoteId);
      return quote ? ok(viewOf(quote)) : notFound('quote', quoteId);
    });
  }
}

@QueryHandler(ListQuotes)
export class ListQuotesHandler implements IQueryHandler<ListQuotes> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListQuotes): Promise<Result<Page<QuoteView>>> {
    const { component, metadata, newestFirst } = params;
    const search = {
      where: matching({ component }),
      having: quoteMetadata.having(metadata),
      orderBy: ['position'],
      descending: newestFirst,
    } as const;
    return this.views.read(pricingProjection, consistency, (reader) =>
      findPage(reader, quotes, search, params, viewOf),
    );
  }
}

function viewOf({ position, ...view }: QuoteDocument): QuoteView {
  return view;
}
