import { isUtf8 } from 'node:buffer';
import { CONSISTENCIES, type Consistency, type Dto, errorsAt, fieldsOf, is } from '@daybook/contract';
import { invalid, isRecord, ok, type Result } from '@daybook/kernel';
import type { FastifyRequest } from 'fastify';
import type { Operation } from './operations';

type Parameters = Readonly<Record<string, unknown>>;

export const consistencyRule = is.oneOf(CONSISTENCIES);

/** Gathers a DTO's fields from the path, the query string and the body. */
export function inputOf(operation: Operation, request: FastifyRequest): Result<unknown> {
  const { body = {} } = request;
  const parameters = Object.entries(request.query as Parameters).filter(
    ([name]) => !operation.query || name !== 'consistency',
  );
  const [stray] = operation.fieldsInQuery || operation.query ? [] : parameters;
  if (stray) return invalid([{ field: stray[0].slice(0, 160), message: 'is not a known query parameter' }]);
  if (!isRecord(body) || (parameters.length === 0 && operation.pathFields.length === 0)) return ok(body);

  const fields = new Map(Object.entries(body));
  for (const [name, value] of fromText(operation.dto, [
    ...parameters,
    ...Object.entries(request.params as Parameters),
  ])) {
    if ((fields.get(name) ?? value) !== value)
      return invalid([{ field: name, message: 'is given twice, differently' }]);
    fields.set(name, value);
  }
  return ok(Object.fromEntries(fields));
}

/** Query parameters as the values that the DTO's rules take. */
export function fromText(dto: Dto, parameters: readonly [string, unknown][]): [string, unknown][] {
  const fields = fieldsOf(dto);
  const plain: [string, unknown][] = [];
  const members = new Map<string, [string, unknown][]>();
  for (const [name, value] of parameters) {
    const field = name.slice(0, Math.max(name.indexOf('.'), 0));
    if (fields.get(field)?.rule.dotted)
      members.set(field, [...(members.get(field) ?? []), [name.slice(field.length + 1), value]]);
    else
      plain.push([
        name,
        typeof value === 'string' ? (fields.get(name)?.rule.fromText?.(value) ?? value) : value,
      ]);
  }
  return [
    ...plain,
    ...Array.from(members, ([field, all]): [string, unknown] => [field, Object.fromEntries(all)]),
  ];
}

/** Node reads a header as Latin-1, but a key sent in UTF-8 must equal the same key in a batch or on the bus. */
export function idempotencyKeyOf({ headers }: FastifyRequest): string | undefined {
  const key = headers['idempotency-key']?.toString();
  if (key === undefined || !/[\x80-\xff]/.test(key)) return key;
  const bytes = Buffer.from(key, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : key;
}

export function consistencyOf(request: FastifyRequest): Result<Consistency> {
  const read = consistencyRule.read((request.query as Parameters).consistency ?? 'strong');
  return read.ok ? read : invalid(errorsAt('consistency', read.error));
}
