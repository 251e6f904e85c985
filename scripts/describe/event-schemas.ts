// Reads the JSON Schema of each event's data off its type, so that the shape is written once.
import { type JsonSchema, schema } from '@daybook/contract';
import { present } from '@daybook/kernel';
import ts from 'typescript';

const EVENTS = { file: 'libs/client/types.ts', type: 'AnyEvent' };

/** Types that the document has a schema for already. Those that hold themselves must be here. */
const KNOWN: Readonly<Record<string, JsonSchema | undefined>> = {
  InstantBrand: schema.instant.json,
  MoneyJson: schema.money.json,
  Validity: schema.validity.json,
  Condition: schema.condition.json,
  JsonObject: schema.jsonObject.json,
  Dependency: schema.ref('Dependency').json,
  Breakdown: schema.ref('Breakdown').json,
};

export function eventSchemas(): Record<string, JsonSchema> {
  const { config } = ts.readConfigFile('tsconfig.json', (path) => ts.sys.readFile(path)) as {
    config: object;
  };
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram([EVENTS.file], options);
  const checker = program.getTypeChecker();
  const file = present(
    checker.getSymbolAtLocation(present(program.getSourceFile(EVENTS.file), EVENTS.file)),
    'its module',
  );
  const events = checker.getDeclaredTypeOfSymbol(
    present(checker.tryGetMemberInModuleExports(EVENTS.type, file), EVENTS.type),
  );
  const fieldOf = (type: ts.Type, name: string): ts.Type =>
    checker.getTypeOfSymbol(present(type.getProperty(name), name));
  const entries = (events as ts.UnionType).types.map((event): [string, JsonSchema] => [
    (fieldOf(event, 'type') as ts.StringLiteralType).value,
    schemaOf(checker, fieldOf(event, 'data')),
  ]);
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function schemaOf(checker: ts.TypeChecker, type: ts.Type): JsonSchema {
  // An instant is told by its brand, since its name does not survive every type operator.
  const known = [type, ...(type.isIntersection() ? type.types : [])]
    .map((part) => KNOWN[(part.aliasSymbol ?? part.getSymbol())?.name ?? ''])
    .find((json) => json !== undefined);
  if (known) return known;
  if (type.isUnion()) return unionOf(checker, type);
  if (type.isStringLiteral()) return { type: 'string', enum: [type.value] };
  if (type.flags & ts.TypeFlags.BooleanLiteral) return { const: type === checker.getTrueType() };
  if (type.flags & ts.TypeFlags.String) return { type: 'string' };
  if (type.flags & ts.TypeFlags.Number) return { type: 'number' };
  if (type.flags & ts.TypeFlags.Null) return { type: 'null' };
  if (type.flags & ts.TypeFlags.Unknown) return {};
  if (type.flags & ts.TypeFlags.NonPrimitive) return schema.anyObject.json;
  if (
    !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) ||
    type.getCallSignatures().length > 0
  )
    throw new Error(`An event holds ${checker.typeToString(type)}, which is not JSON.`);
  if (!checker.isArrayLikeType(type)) return objectOf(checker, type);
  const items = checker.getTypeArguments(type as ts.TypeReference).map((item) => schemaOf(checker, item));
  return checker.isTupleType(type)
    ? { type: 'array', prefixItems: items }
    : { type: 'array', items: items[0] ?? {} };
}

function unionOf(checker: ts.TypeChecker, union: ts.UnionType): JsonSchema {
  // An optional or nullable field has lost the name of the union that it wraps.
  const given = checker.getNonNullableType(union);
  if (given !== union) {
    const isNullable = union.types.some(({ flags }) => flags & ts.TypeFlags.Null);
    const named = given.isUnion() && union.types.length > 2 ? nameIn(checker, union) : undefined;
    const inner = named ?? schemaOf(checker, given);
    return isNullable ? { anyOf: [inner, { type: 'null' }] } : inner;
  }
  const texts = union.types.filter((member) => member.isStringLiteral());
  const booleans = union.types.filter(({ flags }) => flags & ts.TypeFlags.BooleanLiteral);
  const merged = new Set<ts.Type>([...texts, ...(booleans.length === 2 ? booleans : [])]);
  const members: JsonSchema[] = [
    ...(texts.length > 0 ? [{ type: 'string', enum: texts.map(({ value }) => value).sort() }] : []),
    ...(booleans.length === 2 ? [schema.boolean.json] : []),
    ...union.types.filter((member) => !merged.has(member)).map((member) => schemaOf(checker, member)),
  ];
  return members.length === 1 ? present(members[0], 'the member') : { anyOf: members };
}

function nameIn(checker: ts.TypeChecker, union: ts.UnionType): JsonSchema | undefined {
  return KNOWN[checker.typeToString(union).replace(/( \| (null|undefined))+$/, '')];
}

function objectOf(checker: ts.TypeChecker, type: ts.Type): JsonSchema {
  const fields = type.getProperties().map((field) => ({ field, type: checker.getTypeOfSymbol(field) }));
  const others = type.getStringIndexType();
  if (others && fields.length === 0)
    return {
      type: 'object',
      additionalProperties: others.flags & ts.TypeFlags.Never ? false : schemaOf(checker, others),
    };
  const mayBeAbsent = (of: ts.Type): boolean =>
    of.isUnion() && of.types.some(({ flags }) => flags & ts.TypeFlags.Undefined);
  const described = fields.map(({ field, type: of }): [string, JsonSchema] => {
    const description = ts.displayPartsToString(field.getDocumentationComment(checker));
    return [field.name, { ...schemaOf(checker, of), ...(description && { description }) }];
  });
  return {
    type: 'object',
    properties: Object.fromEntries(described),
    required: fields.filter((one) => !mayBeAbsent(one.type)).map(({ field }) => field.name),
  };
}
