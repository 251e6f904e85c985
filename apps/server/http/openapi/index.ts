import {
  dtoSchema,
  fieldsOf,
  idempotencyKeyRule,
  type JsonSchema,
  methodNameOf,
  namedSchemas,
  schema,
} from '@daybook/contract';
import { OrdersFacade } from '@daybook/orders';
import type { INestApplication } from '@nestjs/common';
import {
  ApiBody,
  ApiHeader,
  ApiOperation,
  ApiParam,
  ApiQuery,
  ApiResponse,
  ApiTags,
  DocumentBuilder,
  type OpenAPIObject,
  SwaggerModule,
} from '@nestjs/swagger';
import type { Operation } from '../operations';
import { RETURN_MINIMAL } from '../prefer';
import { PROBLEM_TYPE } from '../problems';
import { consistencyRule } from '../request-input';
import { unionSchemas } from './unions';

/** Nest's types describe OpenAPI 3.0, whose schemas are narrower than the 3.1 ones used here. */
const swagger = (json: JsonSchema): object => json;

/** What the document says of a route, apart from its answer. */
type Described = Pick<Operation, 'name' | 'summary' | 'scopes' | 'dto' | 'pathFields' | 'fieldsInQuery'>;

export const refusalDocumentation: MethodDecorator = ApiResponse({
  status: 'default',
  description: 'A refusal, with a stable `code`.',
  content: { [PROBLEM_TYPE]: { schema: swagger(schema.problem.json) } },
});

export function documentation(operation: Operation): MethodDecorator[] {
  const { status, result, query } = operation;
  const position = { description: 'The log position of the last event.', schema: { type: 'integer' } };
  const applied = {
    description: `\`${RETURN_MINIMAL}\`, if the answer was cut.`,
    schema: { type: 'string' },
  };
  return [
    ...requestDocumentation(operation),
    query
      ? ApiQuery({ name: 'consistency', required: false, schema: swagger(consistencyRule.schema) })
      : ApiHeader({ name: 'Idempotency-Key', required: false, schema: swagger(idempotencyKeyRule.schema) }),
    ...(query
      ? []
      : [
          ApiHeader({
            name: 'Prefer',
            required: false,
            description: `With \`${RETURN_MINIMAL}\`, each result holds only what identifies it.`,
            schema: { type: 'string' },
          }),
        ]),
    ApiResponse({
      status,
      description: query ? 'The answer.' : 'Done, and durable.',
      schema: swagger(result),
      ...(query ? {} : { headers: { 'Daybook-Position': position, 'Preference-Applied': applied } }),
    }),
  ];
}

export function requestDocumentation(operation: Described): MethodDecorator[] {
  const { name, summary, scopes } = operation;
  const needs =
    scopes.length > 0 ? scopes.map((scope) => `\`${scope}\``).join(' and ') : 'those of its commands';
  return [
    ApiOperation({ operationId: name, summary, description: `Scopes: ${needs}.` }),
    ApiTags(tagOf(operation)),
    ...inputDocumentation(operation),
    refusalDocumentation,
  ];
}

/** Orders have no scope of their own, but use those of the modules that they tie together. */
function tagOf({ name, scopes }: Described): string {
  return methodNameOf(name) in OrdersFacade.prototype ? 'orders' : (scopes[0]?.split(':')[0] ?? 'batches');
}

function inputDocumentation({
  name: operationName,
  dto,
  pathFields,
  fieldsInQuery,
}: Described): MethodDecorator[] {
  const fields = [...fieldsOf(dto)];
  const parameters = fields.flatMap(([name, { rule, presence, description }]) => {
    const parameter = { name, description, required: presence === 'required', schema: swagger(rule.schema) };
    if (fieldsInQuery && rule.dotted)
      return [ApiQuery({ ...parameter, ...dottedParameter(name, rule.schema) })];
    return pathFields.includes(name) ? [ApiParam(parameter)] : fieldsInQuery ? [ApiQuery(parameter)] : [];
  });
  if (fieldsInQuery) return parameters;
  const body = schema.named(`${operationName}Request`, dtoSchema(dto, pathFields));
  const required = fields.some(
    ([name, { presence }]) => presence === 'required' && !pathFields.includes(name),
  );
  return [...parameters, ApiBody({ required, schema: swagger(body.json) })];
}

/** OpenAPI has no style for `name.key=value`, but an exploded form sends an object's keys as they are. */
function dottedParameter(name: string, json: JsonSchema): { style: 'form'; explode: true; schema: object } {
  const keys = { propertyNames: { pattern: `^${name}\\.` }, examples: [{ [`${name}.KEY`]: 'value' }] };
  return { style: 'form', explode: true, schema: { ...json, ...keys } };
}

function openApiDocument(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Daybook')
    .setDescription('Stock, prices and books on one event log.')
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key' })
    .addSecurityRequirements('bearer')
    .build();
  const document = SwaggerModule.createDocument(app, base, { autoTagControllers: false });
  return {
    ...document,
    components: { ...document.components, schemas: { ...namedSchemas(), ...unionSchemas() } },
  };
}

export function serveDocs(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => openApiDocument(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Daybook API',
    // Swagger UI would otherwise send the document's address to a validator on the internet.
    swaggerOptions: { validatorUrl: null },
  });
}
