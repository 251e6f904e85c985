import { handlersIn } from '@daybook/contract';
import { Module, type Type } from '@nestjs/common';
import * as commands from './commands';
import { PricingFacade } from './pricing.facade';

export const PRICING_COMMAND_HANDLERS: readonly Type[] = handlersIn(commands);

@Module({ providers: [...PRICING_COMMAND_HANDLERS, PricingFacade], exports: [PricingFacade] })
export class PricingModule {}
