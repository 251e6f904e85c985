import {
  defineCommand,
  Field,
  type GivenAs,
  type Input,
  is,
  MAX_KEYS,
  OptionalField,
  schema,
  type Shown,
} from '@daybook/contract';
import { type Condition, type FieldError, MAX_TREE_NODES, ok, type Result, Validity } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type ComponentRequest, decideVersion } from '../domain/define-component';
import type { CompositeParts, SimpleParts } from '../domain/events';
import { pricingEvents } from '../domain/streams';
import { type DependencyInput, dependencyRule } from '../fields/dependencies';
import { parameterNameRule } from '../fields/parameters';
import { inCatalogue } from '../steps/catalogue';

export class DefineComponentBody {
  @Field(is.id, 'A name that is already a component gets a new version.')
  readonly name!: string;

  @OptionalField(is.validity, 'When this version may be used. Always by default.')
  readonly validity?: Validity;

  @OptionalField(is.condition, 'Over the parameters. Where it does not hold, the amount is zero.')
  readonly applicability?: Condition;

  @OptionalField(is.id, 'Makes it a simple component.')
  readonly calculator?: string;

  @OptionalField(
    is.mapOf(parameterNameRule, { max: MAX_KEYS }),
    "From the caller's name to the calculator's.",
  )
  readonly parameterMappings?: SimpleParts['parameterMappings'];

  @OptionalField(
    is.listOf(is.id, { max: MAX_TREE_NODES }),
    'Makes it a composite. Each names a component, or else a calculator.',
  )
  readonly children?: CompositeParts['children'];

  @OptionalField(
    is.mapOf(is.mapOf(dependencyRule, { max: MAX_KEYS }), { max: MAX_TREE_NODES }),
    "By child, the parameters that it gets from its siblings' totals.",
  )
  readonly dependencies?: CompositeParts['dependencies'];

  static check(body: DefineComponentBody): FieldError[] {
    const isSimple = body.calculator !== undefined;
    if (!isSimple && !body.children)
      return [{ field: 'calculator', message: 'is required, or else children' }];
    const foreign = isSimple ? (['children', 'dependencies'] as const) : (['parameterMappings'] as const);
    const message = `cannot be given together with ${isSimple ? 'calculator' : 'children'}`;
    return foreign.filter((field) => body[field]).map((field) => ({ field, message }));
  }
}

/** DefineComponent in code. */
export interface ComponentInput<Applicability = Condition> extends Omit<
  Input<DefineComponentBody>,
  'applicability' | 'dependencies'
> {
  readonly applicability?: Applicability | null;
  readonly dependencies?: Readonly<Record<string, Readonly<Record<string, DependencyInput>>>>;
}

export function componentRequest(body: DefineComponentBody): ComponentRequest<Condition> {
  const { name, validity = Validity.always(), applicability = null } = body;
  const { calculator, parameterMappings = {}, children = [], dependencies = {} } = body;
  const parts = calculator === undefined ? { children, dependencies } : { calculator, parameterMappings };
  return { name, validity, applicability, ...parts };
}

const definedComponentSchema = schema.object('DefinedComponent', {
  name: schema.text,
  version: schema.integer,
});
export type DefinedComponent = Shown<typeof definedComponentSchema>;

export class DefineComponent extends defineCommand<
  DefineComponentBody & GivenAs<ComponentInput>,
  DefinedComponent
>({
  name: 'DefineComponent',
  summary: 'Define a component, or a new version of one',
  route: 'POST /components',
  creates: true,
  scopes: ['pricing:write'],
  body: DefineComponentBody,
  result: definedComponentSchema,
}) {}

@CommandHandler(DefineComponent)
export class DefineComponentHandler implements ICommandHandler<DefineComponent> {
  async execute({ body, session }: DefineComponent): Promise<Result<DefinedComponent>> {
    const decided = await inCatalogue(
      session,
      decideVersion(componentRequest(body), session.now, session.budget),
    );
    if (!decided.ok) return decided;
    await session.record(pricingEvents, [{ type: 'ComponentVersionDefined', data: decided.value }]);
    return ok({ name: body.name, version: decided.value.version });
  }
}
