import type { Answer, Input, QueryOptions } from '@daybook/contract';
import { facadeOf } from '@daybook/engine';
import { Injectable } from '@nestjs/common';
import * as operations from './operations';
import { CheckApplicabilityParams } from './queries/components';

/** Pricing in code. Each command and query is a method of the same name, with the same rules as over REST. */
@Injectable()
export class PricingFacade extends facadeOf(operations) {
  async isApplicable(params: Input<CheckApplicabilityParams>, options?: QueryOptions): Answer<boolean> {
    return (await this.checkApplicability(params, options)).map(({ applicable }) => applicable);
  }
}
