import { schema, type Shown } from '@daybook/contract';

export const periodsViewSchema = schema.object('PeriodsView', {
  /** Null while nothing is closed. */
  closedUntil: schema.nullable(schema.instant),
});
export type PeriodsView = Shown<typeof periodsViewSchema>;
