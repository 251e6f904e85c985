import { schema, type Shown } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import type { Breakdown, ComponentDefinition, Dependency } from '../domain/events';
import { parameterInfos } from './calculator';

const { text, integer, instant, money, nullable, list, map } = schema;

export const breakdownSchema = schema.of<Breakdown>('Breakdown', {
  name: text,
  version: nullable(integer),
  applicable: schema.boolean,
  amount: nullable(money),
  children: list(schema.ref('Breakdown')),
});

/** The fields of the other kind of component are null. */
export const componentVersionViewSchema = schema.object('ComponentVersionView', {
  version: integer,
  definedAt: instant,
  validity: schema.validity,
  applicability: nullable(schema.condition),
  calculator: nullable(text),
  parameterMappings: nullable(map(text)),
  children: nullable(list(text)),
  dependencies: nullable(map(map(schema.ref<Dependency>('Dependency')))),
});
export type ComponentVersionView = Shown<typeof componentVersionViewSchema>;

export const componentViewSchema = schema.object('ComponentView', {
  name: text,
  versionCount: integer,
  versionInForce: nullable(integer),
  parameters: parameterInfos,
  /** The latest ones, oldest first. */
  versions: list(componentVersionViewSchema),
});
export type ComponentView = Shown<typeof componentViewSchema>;

export function componentVersionView(
  definition: ComponentDefinition,
  definedAt: Instant,
): ComponentVersionView {
  const { name, version, validity, applicability, ...parts } = definition;
  const absent = { calculator: null, parameterMappings: null, children: null, dependencies: null };
  return { version, definedAt, validity, applicability, ...absent, ...parts };
}
