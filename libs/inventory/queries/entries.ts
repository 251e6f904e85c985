import {
  defineQuery,
  Field,
  is,
  ListParams,
  NamedListParams,
  OptionalField,
  PastParams,
  schema,
} from '@daybook/contract';
import { entryViewSchema } from '../views/entry';
import { resourceViewSchema } from '../views/resource';

export class ListInventoryEntriesParams extends NamedListParams {
  @OptionalField(is.id)
  readonly entryId?: string;
}

export class ListInventoryEntries extends defineQuery({
  name: 'ListInventoryEntries',
  summary: 'List inventory entries',
  route: 'GET /inventory',
  scopes: ['inventory:read'],
  params: ListInventoryEntriesParams,
  result: schema.page(entryViewSchema),
}) {}

export class GetInventoryEntryParams extends PastParams {
  @Field(is.id)
  readonly productId!: string;
}

export class GetInventoryEntry extends defineQuery({
  name: 'GetInventoryEntry',
  summary: "Show a product's stock, now or as it stood",
  route: 'GET /inventory/{productId}',
  scopes: ['inventory:read'],
  params: GetInventoryEntryParams,
  result: entryViewSchema,
}) {}

export class ListResourcesParams extends ListParams {
  @Field(is.id)
  readonly productId!: string;
}

export class ListResources extends defineQuery({
  name: 'ListResources',
  summary: "List a product's resources",
  route: 'GET /inventory/{productId}/resources',
  scopes: ['inventory:read'],
  params: ListResourcesParams,
  result: schema.page(resourceViewSchema),
}) {}

export class GetResourceParams {
  @Field(is.id)
  readonly productId!: string;

  @Field(is.id)
  readonly resourceId!: string;
}

export class GetResource extends defineQuery({
  name: 'GetResource',
  summary: 'Show a resource with its instances and blockades',
  route: 'GET /inventory/{productId}/resources/{resourceId}',
  scopes: ['inventory:read'],
  params: GetResourceParams,
  result: resourceViewSchema,
}) {}
