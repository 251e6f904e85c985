import { errorsAt, type Fault, is, type JsonSchema, type Rule, schema } from '@daybook/contract';
import { type DecimalInput, fail, isRecord, MAX_TREE_NODES, ok, type Result } from '@daybook/kernel';
import type { Dependency } from '../domain/events';
import { decimalText } from './calculators';

export type DependencyInput =
  | Exclude<Dependency, { readonly productOf: string }>
  | { readonly productOf: string; readonly factor: DecimalInput };

const FORMS: readonly Readonly<Record<string, Rule<unknown>>>[] = [
  Object.fromEntries([['valueOf', is.id]]),
  { sumOf: is.listOf(is.id, { min: 1, max: MAX_TREE_NODES }) },
  { differenceOf: is.listOf(is.id, { min: 2, max: 2 }) },
  { productOf: is.id, factor: decimalText },
];

function schemaOf(form: (typeof FORMS)[number]): JsonSchema {
  const required = Object.keys(form);
  // Client generators crash on a property that is named `valueOf`, so that form says the same in other words.
  if (required.includes('valueOf')) {
    return {
      type: 'object',
      required,
      propertyNames: { const: 'valueOf' },
      additionalProperties: is.id.schema,
    };
  }
  const properties = Object.fromEntries(Object.entries(form).map(([key, rule]) => [key, rule.schema]));
  return { type: 'object', properties, required, additionalProperties: false };
}

/** Read by hand, because a DTO could not tell a `valueOf` that was given from the one that every object has. */
export const dependencyRule: Rule<Dependency> = {
  schema: schema.named('Dependency', { anyOf: FORMS.map(schemaOf) }).json,

  read(value): Result<Dependency, Fault> {
    const given = new Map(
      Object.entries(isRecord(value) ? value : {}).filter(([, member]) => (member ?? null) !== null),
    );
    const form = FORMS.map((one) => Object.entries(one)).find(
      (members) => members.length === given.size && members.every(([key]) => given.has(key)),
    );
    if (!form)
      return fail(
        'must have exactly one of "valueOf", "sumOf", "differenceOf", or "productOf" with "factor"',
      );
    const members: [string, unknown][] = [];
    for (const [key, rule] of form) {
      const member = rule.read(given.get(key));
      if (!member.ok) return fail(errorsAt(key, member.error));
      members.push([key, member.value]);
    }
    return ok(Object.fromEntries(members) as Dependency);
  },
};
