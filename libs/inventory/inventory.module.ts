import { handlersIn } from '@daybook/contract';
import { Module, type Type } from '@nestjs/common';
import * as commands from './commands';
import { ArchiveBookingsHandler } from './commands/archive-bookings';
import { RecordExpiriesHandler } from './commands/record-expiries';
import { InventoryFacade } from './inventory.facade';
import { ProductDefinitionValidators } from './product-definition-validators';

export const INVENTORY_COMMAND_HANDLERS: readonly Type[] = [
  ...handlersIn(commands),
  RecordExpiriesHandler,
  ArchiveBookingsHandler,
];

@Module({
  providers: [...INVENTORY_COMMAND_HANDLERS, InventoryFacade, ProductDefinitionValidators],
  exports: [InventoryFacade, ProductDefinitionValidators],
})
export class InventoryModule {}
