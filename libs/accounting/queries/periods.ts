import { defineQuery } from '@daybook/contract';
import { periodsViewSchema } from '../views/periods';

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- a query without parameters still refuses unknown ones
export class GetPeriodsParams {}

export class GetPeriods extends defineQuery({
  name: 'GetPeriods',
  summary: 'Tell until when the books are closed',
  route: 'GET /periods',
  scopes: ['accounting:read'],
  params: GetPeriodsParams,
  result: periodsViewSchema,
}) {}
