import { ACCOUNTING_COMMAND_HANDLERS, AccountingModule } from '@daybook/accounting';
import { handlersIn } from '@daybook/contract';
import type { Feature } from '../runner/projection';
import { accountingProjection } from './projection';
import * as queries from './queries';

export const accountingFeature: Feature = {
  module: AccountingModule,
  commandHandlers: ACCOUNTING_COMMAND_HANDLERS,
  projection: accountingProjection,
  queryHandlers: handlersIn(queries),
};
