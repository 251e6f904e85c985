import { SCOPES } from './caller';
import { schema, type Shown } from './schema';

export const accessViewSchema = schema.object('AccessView', {
  /** The key's name, as its events record it. */
  actor: schema.text,
  scopes: schema.list(schema.oneOf(SCOPES)),
});
export type AccessView = Shown<typeof accessViewSchema>;
