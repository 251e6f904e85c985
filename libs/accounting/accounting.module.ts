import { handlersIn } from '@daybook/contract';
import { Module, type Type } from '@nestjs/common';
import { AccountingFacade } from './accounting.facade';
import * as commands from './commands';
import { CompensateLapsedEntriesHandler } from './commands/compensate-lapsed-entries';
import { ExpireHoldHandler } from './commands/expire-hold';

export const ACCOUNTING_COMMAND_HANDLERS: readonly Type[] = [
  ...handlersIn(commands),
  CompensateLapsedEntriesHandler,
  ExpireHoldHandler,
];

@Module({ providers: [...ACCOUNTING_COMMAND_HANDLERS, AccountingFacade], exports: [AccountingFacade] })
export class AccountingModule {}
