import {
  Account,
  type EntryRequest,
  postTransaction,
  type TransactionView,
  transactionViewSchema,
} from '@daybook/accounting';
import { defineCommand, Field, is, OptionalField, type Session } from '@daybook/contract';
import { type Instant, type JsonObject, MAX_TREE_NODES, notFound, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { decideMovements, mergedMovements, type Movement, Quote } from '../domain/quote';
import { pricingEvents } from '../domain/streams';
import { checkLinesExist } from '../domain/strictness';

/** So few always fit a commit of their own. More must leave room in it for a stored answer, or are merged. */
const FEW_ENTRIES = 64;
const ANSWER_BYTES = 50 * 1024;

export class PostQuoteBody {
  @Field(is.id)
  readonly quoteId!: string;

  @Field(is.id, 'Debited with the total.')
  readonly debitAccountId!: string;

  @Field(is.id, 'Credited with each leaf that `componentAccounts` does not cover.')
  readonly creditAccountId!: string;

  @OptionalField(
    is.mapOf(is.id, { max: MAX_TREE_NODES }),
    'By name in the breakdown, the account for that line and the lines under it.',
  )
  readonly componentAccounts?: Readonly<Record<string, string>>;

  @OptionalField(is.id, 'The id of the transaction to make.')
  readonly transactionId?: string;

  @OptionalField(is.instant, 'When it counts in the books. Now by default.')
  readonly appliesAt?: Instant;

  @OptionalField(is.metadata, "The transaction's, which also gets `quoteId`.")
  readonly metadata?: JsonObject;

  @OptionalField(
    is.boolean,
    'Refuses a name in `componentAccounts` that the breakdown lacks. False by default.',
  )
  readonly strict?: boolean;
}

export class PostQuote extends defineCommand({
  name: 'PostQuote',
  summary: "Post a quote's recorded amounts to the ledger",
  route: 'POST /quotes/{quoteId}/post',
  creates: true,
  scopes: ['pricing:write', 'accounting:write'],
  body: PostQuoteBody,
  needs: ({ quoteId, debitAccountId, creditAccountId }) => [
    [Quote, quoteId],
    [Account, debitAccountId],
    [Account, creditAccountId],
  ],
  result: transactionViewSchema,
}) {}

@CommandHandler(PostQuote)
export class PostQuoteHandler implements ICommandHandler<PostQuote> {
  async execute({ body, session }: PostQuote): Promise<Result<TransactionView>> {
    const { quoteId, componentAccounts = {}, appliesAt, metadata, strict } = body;
    const quote = await session.load(Quote, quoteId);
    if (!quote) return notFound('quote', quoteId);
    const movements = decideMovements(quote, body, session.now);
    if (!movements.ok) return movements;
    const named = strict ? checkLinesExist(quote.terms.breakdown, Object.keys(componentAccounts)) : ok();
    if (!named.ok) return named;
    const known = await checkAccountsExist(session, body);
    if (!known.ok) return known;
    const post = (some: readonly Movement[], spareBytes?: number): Promise<Result<TransactionView>> =>
      postTransaction(session, {
        id: body.transactionId,
        type: 'QUOTE',
        appliesAt,
        metadata: { ...metadata, quoteId },
        entries: some.map(entryFor),
        spareBytes,
      });
    const itemised = await post(
      movements.value,
      movements.value.length > FEW_ENTRIES ? ANSWER_BYTES : undefined,
    );
    const isTooLarge = !itemised.ok && itemised.error.code === 'TOO_LARGE';
    const posted = isTooLarge ? await post(mergedMovements(movements.value)) : itemised;
    if (posted.ok)
      await session.record(pricingEvents, [
        { type: 'QuotePosted', data: { quoteId, transactionId: posted.value.id } },
      ]);
    return posted;
  }
}

/** Also those that get nothing this time, so that a mistyped id shows on the first sale. */
async function checkAccountsExist(session: Session, body: PostQuoteBody): Promise<Result<undefined>> {
  const { debitAccountId, creditAccountId, componentAccounts = {} } = body;
  for (const accountId of new Set([debitAccountId, creditAccountId, ...Object.values(componentAccounts)])) {
    if (!(await session.load(Account, accountId))) return notFound('account', accountId);
  }
  return ok();
}

function entryFor({ accountId, amount, component }: Movement): EntryRequest {
  const metadata = component === undefined ? undefined : { component };
  return amount.amount.isNegative()
    ? { accountId, type: 'DEBIT', amount: amount.negated(), metadata }
    : { accountId, type: 'CREDIT', amount, metadata };
}
