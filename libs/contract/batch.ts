import { fail, ok } from '@daybook/kernel';
import { Field, OptionalField, type Rule } from './dto';
import type { ProblemDetails } from './problem-details';
import { is } from './rules';
import { type JsonSchema, schema } from './schema';

export const BATCH = 'Batch';
const MAX_BATCH_COMMANDS = 1000;

export const idempotencyKeyRule = is.line(255);

/** Checked later, by the DTO of the command that it belongs to. */
const commandBody: Rule<object> = {
  schema: schema.anyObject.json,
  read: (value) => (typeof value === 'object' && value !== null ? ok(value) : fail('must be an object')),
};

export class BatchCommand {
  @Field(is.id, "The command's name, such as `Transfer`.")
  readonly command!: string;

  @Field(commandBody, "The command's body, with its route's path parameters under their names.")
  readonly body!: object;

  @OptionalField(idempotencyKeyRule)
  readonly idempotencyKey?: string;
}

export class BatchBody {
  @Field(is.listOf(is.object(BatchCommand), { min: 1, max: MAX_BATCH_COMMANDS }))
  readonly commands!: readonly BatchCommand[];

  @OptionalField(is.boolean, 'True by default: one refusal then commits nothing.')
  readonly atomic?: boolean;
}

export type CommandResult =
  { readonly ok: true; readonly value: unknown } | { readonly ok: false; readonly problem: ProblemDetails };

export interface BatchResult {
  readonly results: readonly CommandResult[];
}

export function commandResultSchema(value: JsonSchema): JsonSchema {
  return {
    anyOf: [
      { type: 'object', properties: { ok: { const: true }, value }, required: ['ok', 'value'] },
      {
        type: 'object',
        properties: { ok: { const: false }, problem: schema.problem.json },
        required: ['ok', 'problem'],
      },
    ],
  };
}

export const batchResultSchema = schema.of<BatchResult>('BatchResult', {
  results: schema.list(schema.named('CommandResult', commandResultSchema({}))),
});
