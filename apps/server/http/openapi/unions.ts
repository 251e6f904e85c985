// The schemas that list every command or event. The contract, which lies below the modules, can only outline them.
import {
  BATCH,
  commandResultSchema,
  dtoSchema,
  fieldsOf,
  idempotencyKeyRule,
  type JsonSchema,
  namedSchemas,
  schema,
} from '@daybook/contract';
import { present } from '@daybook/kernel';
import { OPERATIONS } from '../operations';
import EVENT_DATA from './event-data.json';

const COMMANDS = OPERATIONS.filter(({ name, query }) => !query && name !== BATCH);

export function unionSchemas(): Record<string, JsonSchema> {
  const value = { anyOf: distinct(COMMANDS.map(({ result }) => result)) };
  return { ...commandSchemas(), ...eventSchemas(), CommandResult: commandResultSchema(value) };
}

function commandSchemas(): Record<string, JsonSchema> {
  const members = COMMANDS.map(({ name, dto, pathFields }): Member => {
    // Its body is that of its route, unless the route takes some fields elsewhere.
    const isAlike = pathFields.length === 0 && fieldsOf(dto).size > 0;
    const body = isAlike ? schema.ref(`${name}Request`).json : dtoSchema(dto);
    const properties = { command: tag(name), body, idempotencyKey: idempotencyKeyRule.schema };
    return [name, { type: 'object', properties, required: ['command', 'body'], additionalProperties: false }];
  });
  return union('BatchCommand', 'command', 'Command', members);
}

function eventSchemas(): Record<string, JsonSchema> {
  const outline = present(namedSchemas().EventView, 'the outline of an event');
  const members = Object.entries(EVENT_DATA).map(([type, data]): Member => [
    type,
    {
      ...outline,
      properties: { ...(outline.properties as JsonSchema), type: tag(type), data: data as JsonSchema },
    },
  ]);
  return union('EventView', 'type', 'Event', members);
}

type Member = readonly [tag: string, schema: JsonSchema];

function union(
  name: string,
  propertyName: string,
  suffix: string,
  members: readonly Member[],
): Record<string, JsonSchema> {
  const refs = members.map(([member]) => [member, schema.ref(member + suffix).json] as const);
  const mapping = Object.fromEntries(refs.map(([member, { $ref = null }]) => [member, $ref]));
  return {
    [name]: { oneOf: refs.map(([, ref]) => ref), discriminator: { propertyName, mapping } },
    ...Object.fromEntries(members.map(([member, json]) => [member + suffix, json])),
  };
}

function tag(value: string): JsonSchema {
  return schema.oneOf([value]).json;
}

function distinct(schemas: readonly JsonSchema[]): JsonSchema[] {
  return [...new Map(schemas.map((one) => [JSON.stringify(one), one])).values()];
}
