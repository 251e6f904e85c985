import { type Condition, fieldConditionsOf, type JsonObject, matcherOf } from '@daybook/kernel';
import { siblingsIn } from './dependencies';
import type { ComponentDefinition } from './events';
import type { Parameters } from './parameters';
import { inUnit } from './units';

/** Applicability as code. It cannot be stored, so only a catalogue in memory takes it. */
export type ApplicabilityPredicate = (parameters: JsonObject) => boolean;

export type ComponentVersion = ComponentDefinition<Condition | ApplicabilityPredicate>;

/** It is asked about the quantity in `unit`, where that converts, so that 250 g and 0.25 kg get one answer. */
export function applies(
  { applicability }: ComponentVersion,
  given: Parameters,
  unit: string | null,
): boolean {
  if (applicability === null) return true;
  const converted = inUnit(unit, given);
  const parameters = converted.ok ? converted.value : given;
  if (typeof applicability === 'function') return applicability(parameters.toJSON());
  const { cost, matches } = matcherOf(applicability);
  parameters.budget.spend(cost);
  return matches(parameters.toSubject());
}

const sizes = new WeakMap<ComponentVersion, number>();

/** The comparisons, names and mappings in it: what it costs to keep. */
export function sizeOf(version: ComponentVersion): number {
  const size = sizes.get(version) ?? 1 + conditionSize(version) + partsSize(version);
  sizes.set(version, size);
  return size;
}

function conditionSize({ applicability }: ComponentVersion): number {
  if (applicability === null || typeof applicability === 'function') return 0;
  return fieldConditionsOf(applicability).reduce((size, part) => size + 1 + (part.in?.length ?? 0), 0);
}

export function partsSize(version: ComponentVersion): number {
  if ('calculator' in version) return Object.keys(version.parameterMappings).length;
  const dependencies = Object.values(version.dependencies).flatMap((given) => Object.values(given));
  return version.children.length + dependencies.flatMap(siblingsIn).length;
}
