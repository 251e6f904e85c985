import { fail, type FieldError, invalid, isRecord, ok, type Result } from '@daybook/kernel';
import { getMetadataStorage, registerDecorator, type ValidatorConstraintInterface } from 'class-validator';
import type { JsonSchema } from './schema';

const MAX_REPORTED_ERRORS = 20;

/** A message about the value itself, or errors inside it with paths that start from it. */
export type Fault = string | readonly FieldError[];

/** How one kind of input is checked, turned into its domain value, and shown in the OpenAPI document. */
export interface Rule<T> {
  readonly schema: JsonSchema;
  read(value: unknown): Result<T, Fault>;
  /** Turns the text of a query parameter into what `read` takes. */
  fromText?(text: string): unknown;
  /** In a query string, each member of the object is a parameter of its own: `{field}.{name}=value`. */
  readonly dotted?: boolean;
}

/** A class whose properties carry `@Field`, `@OptionalField` or `@ClearableField`. */
export interface Dto<T extends object = object> {
  new (): T;
  /** Rules that span fields. Asked only once every field is good. */
  check?(value: NoInfer<T>): readonly FieldError[];
}

export interface FieldSpec {
  readonly rule: Rule<unknown>;
  readonly presence: 'required' | 'optional' | 'clearable';
  readonly description: string | undefined;
}

/** Fails to compile unless the property has the rule's type. */
type Decorator<T> = <Key extends string>(target: Partial<Record<Key, T>>, key: Key) => void;

const declaredFields = new WeakMap<object, Map<string, FieldSpec>>();

export function Field<T>(rule: Rule<T>, description?: string): Decorator<T> {
  return declare({ rule, presence: 'required', description });
}

/** `null` means left out. */
export function OptionalField<T>(rule: Rule<T>, description?: string): Decorator<T> {
  return declare({ rule, presence: 'optional', description });
}

/** `null` is kept, and means "remove the value". */
export function ClearableField<T>(rule: Rule<T>, description?: string): Decorator<T | null> {
  return declare({ rule, presence: 'clearable', description });
}

class Rejected {
  constructor(readonly fault: Fault) {}
}

/** The constraint leaves the parsed value on the object, which spares a second pass by class-transformer. */
function declare(spec: FieldSpec): (target: object, key: string) => void {
  return ({ constructor }, key) => {
    declaredFields.set(constructor, new Map(fieldsOf(constructor)).set(key, spec));
    registerDecorator({
      name: 'field',
      target: constructor,
      propertyName: key,
      validator: {
        validate(value: unknown, call): boolean {
          if (spec.presence !== 'required' && (value === undefined || value === null)) return true;
          const result = value === undefined ? fail('is required') : spec.rule.read(value);
          Reflect.set(call?.object ?? {}, key, result.ok ? result.value : new Rejected(result.error));
          return result.ok;
        },
      },
    });
  };
}

/** Inherited fields first. */
export function fieldsOf(dto: object | null): ReadonlyMap<string, FieldSpec> {
  if (dto === null) return new Map();
  return declaredFields.get(dto) ?? fieldsOf(Reflect.getPrototypeOf(dto));
}

export function readDto<T extends object>(dto: Dto<T>, input: unknown): Result<T, Fault> {
  if (!isRecord(input)) return fail('must be an object');
  const fields = fieldsOf(dto);
  const instance = new dto();
  const errors: FieldError[] = [];
  for (const key of Object.keys(input)) {
    const spec = fields.get(key);
    const value = input[key];
    if (value === undefined) continue;
    if (!spec) errors.push({ field: key.slice(0, 160), message: 'is not a known field' });
    else if (value !== null || spec.presence === 'clearable') Reflect.set(instance, key, value);
    if (errors.length === MAX_REPORTED_ERRORS) break;
  }
  for (const constraint of constraintsOf(dto)) {
    const fault = faultOf(instance, constraint);
    if (fault !== undefined) errors.push(...errorsAt(constraint.property, fault));
  }
  if (errors.length === 0 && dto.check) errors.push(...dto.check(instance));
  return errors.length === 0 ? ok(instance) : fail(errors.slice(0, MAX_REPORTED_ERRORS));
}

/** Reads a whole request, and refuses it with `VALIDATION_FAILED`. */
export function readRequest<T extends object>(dto: Dto<T>, input: unknown): Result<T> {
  const result = readDto(dto, input);
  if (result.ok) return result;
  return invalid(typeof result.error === 'string' ? errorsAt('body', result.error) : result.error);
}

export function errorsAt(path: string, fault: Fault): FieldError[] {
  if (typeof fault === 'string') return [{ field: path, message: fault }];
  return fault.map(({ field, message }) => ({
    field: path + (field.startsWith('[') ? '' : '.') + field,
    message,
  }));
}

interface Constraint {
  readonly property: string;
  readonly validator: ValidatorConstraintInterface;
  readonly constraints: unknown[];
}

const resolvedConstraints = new WeakMap<Dto, readonly Constraint[]>();

/** Looked up once. `validateSync` would search every class of the process again for each object. */
function constraintsOf(dto: Dto): readonly Constraint[] {
  const storage = getMetadataStorage();
  let resolved = resolvedConstraints.get(dto);
  if (resolved) return resolved;
  resolved = storage
    .getTargetValidationMetadatas(dto, '', false, false)
    .flatMap(({ propertyName, constraintCls, constraints }) =>
      storage
        .getTargetValidatorConstraints(constraintCls)
        .map(({ instance }) => ({ property: propertyName, validator: instance, constraints })),
    );
  resolvedConstraints.set(dto, resolved);
  return resolved;
}

function faultOf(object: object, { property, validator, constraints }: Constraint): Fault | undefined {
  const value: unknown = Reflect.get(object, property);
  const call = { object, property, value, constraints, targetName: '' };
  if (validator.validate(value, call) === true) return undefined;
  const left: unknown = Reflect.get(object, property);
  return left instanceof Rejected ? left.fault : (validator.defaultMessage?.(call) ?? 'is not valid');
}

/** The JSON Schema of a DTO, less the fields that travel elsewhere, such as in the path. */
export function dtoSchema(dto: Dto, without: readonly string[] = []): JsonSchema {
  const fields = [...fieldsOf(dto)].filter(([key]) => !without.includes(key));
  const property = ({ rule, presence, description }: FieldSpec): JsonSchema => ({
    ...(presence === 'clearable' ? { anyOf: [rule.schema, { type: 'null' }] } : rule.schema),
    ...(description === undefined ? {} : { description }),
  });
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(([key, spec]) => [key, property(spec)])),
    required: fields.filter(([, { presence }]) => presence === 'required').map(([key]) => key),
    additionalProperties: false,
  };
}
