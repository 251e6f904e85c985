import { defineQuery } from '@daybook/contract';
import { periodsViewSchema } from '../views/periods';

export class GetPeriodsParams {}

export class GetPeriods extends defineQuery({
  name: 'GetPeriods',
  summary: 'Tell until when the books are closed',
  route: 'GET /periods',
  scopes: ['accounting:read'],
  params: GetPeriodsParams,
  result: periodsViewSchema,
}) {}
