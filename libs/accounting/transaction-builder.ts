import type { Input } from '@daybook/contract';
import { type InstantInput, type JsonObject, Money, type MoneyInput } from '@daybook/kernel';
import type { CompensateExpiredEntryBody } from './commands/compensate-expired-entry';
import type { EntryBody, PostTransactionBody } from './commands/post-transaction';
import type { ReverseTransactionBody } from './commands/reverse-transaction';
import type { EntryType } from './domain/events';

/** For `AccountingFacade.execute`, or as a command of a batch. */
export type BuiltTransaction =
  | { readonly command: 'PostTransaction'; readonly body: Input<PostTransactionBody> }
  | { readonly command: 'ReverseTransaction'; readonly body: Input<ReverseTransactionBody> }
  | { readonly command: 'CompensateExpiredEntry'; readonly body: Input<CompensateExpiredEntryBody> };

export type EntryOptions = Omit<Input<EntryBody>, 'accountId' | 'type' | 'amount'>;

/** Signed amounts by account id: a credit is positive, a debit negative. */
export type AccountAmounts = ReadonlyMap<string, MoneyInput> | Readonly<Record<string, MoneyInput>>;

interface Header {
  readonly id?: string;
  readonly metadata?: JsonObject;
  readonly type?: string;
  readonly occurredAt?: InstantInput;
  readonly appliesAt?: InstantInput;
}

type Timed = Required<Pick<Header, 'occurredAt' | 'appliesAt'>>;

export interface Buildable {
  build(): BuiltTransaction;
}

/** The header's steps come in any order. Its type remembers which were taken, so leaving one out does not compile. */
export class TransactionBuilder<Given extends Header = Header> {
  constructor(readonly header: Given) {}

  occurredAt(occurredAt: InstantInput): TransactionBuilder<Given & Pick<Timed, 'occurredAt'>> {
    return new TransactionBuilder({ ...this.header, occurredAt });
  }

  appliesAt(appliesAt: InstantInput): TransactionBuilder<Given & Pick<Timed, 'appliesAt'>> {
    return new TransactionBuilder({ ...this.header, appliesAt });
  }

  withTypeOf(type: string): TransactionBuilder<Given & { readonly type: string }> {
    return new TransactionBuilder({ ...this.header, type });
  }

  withId(id: string): TransactionBuilder<Given> {
    return new TransactionBuilder({ ...this.header, id });
  }

  withMetadata(metadata: JsonObject): TransactionBuilder<Given> {
    return new TransactionBuilder({ ...this.header, metadata });
  }

  executing(this: {
    readonly header: Header & Timed & { readonly type: string };
  }): Omit<EntriesBuilder, 'build'> {
    return new EntriesBuilder({ ...this.header, entries: [] });
  }

  /** A reversal's type is always `REVERSAL`. */
  reverting(this: { readonly header: Header & Timed }, transactionId: string): Buildable {
    const { id, metadata, occurredAt, appliesAt } = this.header;
    return {
      build: () => ({
        command: 'ReverseTransaction',
        body: { transactionId, id, metadata, occurredAt, appliesAt },
      }),
    };
  }

  compensatingExpired(
    this: { readonly header: Header & Timed },
    entryId: string,
  ): Buildable & { withCompensationAccount(accountId: string): Buildable } {
    const { id, occurredAt, appliesAt } = this.header;
    const against = (compensationAccountId?: string): Buildable => ({
      build: () => ({
        command: 'CompensateExpiredEntry',
        body: { entryId, id, compensationAccountId, occurredAt, appliesAt },
      }),
    });
    return { ...against(), withCompensationAccount: against };
  }
}

export class EntriesBuilder implements Buildable {
  constructor(private readonly body: Input<PostTransactionBody>) {}

  debitFrom(accountId: string, amount: MoneyInput, options?: EntryOptions): EntriesBuilder {
    return this.with([{ ...options, accountId, type: 'DEBIT', amount }]);
  }

  creditTo(accountId: string, amount: MoneyInput, options?: EntryOptions): EntriesBuilder {
    return this.with([{ ...options, accountId, type: 'CREDIT', amount }]);
  }

  /** An amount of zero makes no entry. */
  entriesFor(amounts: AccountAmounts): EntriesBuilder {
    const pairs: [string, MoneyInput][] = Symbol.iterator in amounts ? [...amounts] : Object.entries(amounts);
    const entries = pairs.flatMap(([accountId, given]) => {
      const { amount, currency } = Money.of(given.amount, given.currency);
      const type: EntryType = amount.isNegative() ? 'DEBIT' : 'CREDIT';
      return amount.isZero() ? [] : [{ accountId, type, amount: new Money(amount.abs(), currency) }];
    });
    return this.with(entries);
  }

  build(): BuiltTransaction {
    return { command: 'PostTransaction', body: this.body };
  }

  private with(entries: readonly Input<EntryBody>[]): EntriesBuilder {
    return new EntriesBuilder({ ...this.body, entries: [...this.body.entries, ...entries] });
  }
}
