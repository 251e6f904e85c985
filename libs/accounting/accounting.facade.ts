import type { Answer, CommandOptions } from '@daybook/contract';
import { facadeOf } from '@daybook/engine';
import { present } from '@daybook/kernel';
import { Injectable } from '@nestjs/common';
import type { Compensation } from './commands/compensate-expired-entry';
import * as operations from './operations';
import { type BuiltTransaction, TransactionBuilder } from './transaction-builder';
import type { TransactionView } from './views/transaction';

/** Accounting in code. Each command and query is a method of the same name, with the same rules as over REST. */
@Injectable()
export class AccountingFacade extends facadeOf(operations) {
  /** Starts building a transaction for `execute`. */
  transaction(): TransactionBuilder {
    return new TransactionBuilder({});
  }

  /** Null for a compensation that found nothing remaining. */
  async execute(transaction: BuiltTransaction, options?: CommandOptions): Answer<TransactionView | null> {
    return (await this.executeAll([transaction], options)).map(([view]) => view ?? null);
  }

  /** Posts all the transactions in one commit, or none of them. */
  async executeAll(
    transactions: readonly BuiltTransaction[],
    options?: CommandOptions,
  ): Answer<(TransactionView | null)[]> {
    const batch = await this.commands.batch({ commands: transactions }, options);
    return batch.map(({ results }) =>
      results.map((result) => {
        const value = present(result.ok ? result.value : null, 'a result') as TransactionView | Compensation;
        return 'transaction' in value ? value.transaction : value;
      }),
    );
  }
}
