import { schema, type Shown } from '@daybook/contract';
import { taxSumSchema } from './figures';

export const LATEST_TAX_VERSIONS = 100;

export const taxVersionViewSchema = schema.object('TaxVersionView', {
  version: schema.integer,
  definedAt: schema.instant,
  /** In percent. */
  rate: schema.decimal,
  accountId: schema.text,
  validity: schema.validity,
});
export type TaxVersionView = Shown<typeof taxVersionViewSchema>;

export const taxViewSchema = schema.object('TaxView', {
  name: schema.text,
  /** The latest 100, oldest first. */
  versions: schema.list(taxVersionViewSchema),
});
export type TaxView = Shown<typeof taxViewSchema>;

export const taxReportSchema = schema.object('TaxReport', { items: schema.list(taxSumSchema) });
export type TaxReport = Shown<typeof taxReportSchema>;
