import { schema, type Shown } from '@daybook/contract';
import { RESOURCE_KINDS } from '../domain/facts';
import { holdViewSchema } from './lock';

const { text, quantity, nullable, list, oneOf } = schema;

export const resourceViewSchema = schema.object('ResourceView', {
  id: text,
  kind: oneOf(RESOURCE_KINDS),
  capacity: nullable(quantity),
  /** The first 100. */
  instanceIds: list(text),
  total: quantity,
  available: quantity,
  /** The first 100. */
  blockades: list(holdViewSchema),
});
export type ResourceView = Shown<typeof resourceViewSchema>;
