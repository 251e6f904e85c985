// The queries of the log itself, which belong to no module.
import { fail, ok } from '@daybook/kernel';
import { ListParams } from './common-params';
import { OptionalField, type Rule } from './dto';
import { eventViewSchema } from './event-view';
import { defineQuery } from './operation';
import { is } from './rules';
import { schema } from './schema';

const MAX_TYPES = 64;

const types: Rule<string> = is.refined(is.line(2048), (text) =>
  typesIn(text).length > MAX_TYPES ? fail(`may name at most ${MAX_TYPES} types`) : ok(text),
);

export const TypeField = OptionalField(types, 'One type, or several with commas between them.');

export function typesIn(text: string): string[] {
  return [...new Set(text.split(',').map((type) => type.trim()))].filter((type) => type !== '');
}

export class ListEventsParams extends ListParams {
  @OptionalField(is.integer(0), 'Only events after this position.')
  readonly after?: number;

  @OptionalField(is.line(300), 'Such as `account-cash` or `inventory-laptop`.')
  readonly stream?: string;

  @TypeField
  readonly type?: string;
}

export class ListEvents extends defineQuery({
  name: 'ListEvents',
  summary: 'Read the log',
  route: 'GET /events',
  scopes: ['audit'],
  params: ListEventsParams,
  result: schema.page(eventViewSchema),
}) {}
