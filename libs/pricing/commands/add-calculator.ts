import { defineCommand, Field, type GivenAs, is, OptionalField } from '@daybook/contract';
import { type FieldError, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type CalculatorRequest, decideCalculator } from '../domain/calculator';
import type { Fields, FieldSpecs } from '../domain/calculators/fields';
import {
  CALCULATOR_TYPE_NAMES,
  CALCULATOR_TYPES,
  type CalculatorTypeName,
  type FieldSpecsOf,
  TYPE_FIELDS,
} from '../domain/calculators/types';
import type { Interpretation } from '../domain/events';
import { pricingEvents } from '../domain/streams';
import { FIELD_RULES, type FieldInputs } from '../fields/calculators';
import { interpretationRule } from '../fields/parameters';
import { inCatalogue } from '../steps/catalogue';
import { calculatorView, type CalculatorView, calculatorViewSchema } from '../views/calculator';

/** Also has the fields of every calculator type, which are declared below. */
export class AddCalculatorBody {
  @Field(is.id)
  readonly name!: string;

  @Field(is.oneOf(CALCULATOR_TYPE_NAMES))
  readonly type!: CalculatorTypeName;

  @OptionalField(
    interpretationRule,
    "What its price means. `TOTAL` by default; a composite has its calculators'.",
  )
  readonly interpretation?: Interpretation;

  @OptionalField(
    is.id,
    "What a `quantity` is converted to. By default that of the calculators under it; without any, a quantity's unit is ignored.",
  )
  readonly unit?: string;

  static check(body: AddCalculatorBody): FieldError[] {
    const errors = TYPE_FIELDS.flatMap(({ name, spec, types }) => {
      const given = Reflect.get(body, name) !== undefined;
      if (!types.includes(body.type))
        return given ? [{ field: name, message: `is not a field of ${body.type}` }] : [];
      return given || 'fallback' in spec ? [] : [{ field: name, message: `is required for ${body.type}` }];
    });
    return errors.length > 0 ? errors : (CALCULATOR_TYPES[body.type].check?.(typeFieldsOf(body)) ?? []);
  }
}

for (const { name, spec, types } of TYPE_FIELDS) {
  const presence =
    spec.fallback === undefined ? 'Required' : `Optional (${JSON.stringify(spec.fallback)} by default)`;
  const description = `${presence} for ${types.map((type) => `\`${type}\``).join(' and ')}: ${spec.about}.`;
  OptionalField<unknown>(FIELD_RULES[spec.kind], description)<never>(
    AddCalculatorBody.prototype,
    name as never,
  );
}

type OptionalIn<Specs> = {
  [Name in keyof Specs]: 'fallback' extends keyof Specs[Name] ? Name : never;
}[keyof Specs];
type InputsOf<Specs extends FieldSpecs> = {
  readonly [Name in keyof Specs]: FieldInputs[Specs[Name]['kind']];
};
type TypeInputs<Specs extends FieldSpecs> = Omit<InputsOf<Specs>, OptionalIn<Specs>> &
  Partial<InputsOf<Specs>>;

/** AddCalculator in code: the compiler knows the fields of each type. */
export type CalculatorInput = {
  [Type in CalculatorTypeName]: TypeInputs<FieldSpecsOf<Type>> & {
    readonly name: string;
    readonly type: Type;
    readonly interpretation?: Interpretation;
    readonly unit?: string;
  };
}[CalculatorTypeName];

export function calculatorRequest(body: AddCalculatorBody, calculatorId: string): CalculatorRequest {
  const { name, type, interpretation, unit } = body;
  return {
    calculatorId,
    name,
    type,
    interpretation,
    ...(unit !== undefined && { unit }),
    fields: typeFieldsOf(body),
  };
}

function typeFieldsOf(body: AddCalculatorBody): Fields {
  const type = CALCULATOR_TYPES[body.type];
  const fields: Fields = Object.fromEntries(
    Object.entries(type.fields).map(([name, { fallback }]) => [name, Reflect.get(body, name) ?? fallback]),
  );
  return type.normalise?.(fields) ?? fields;
}

export class AddCalculator extends defineCommand<
  AddCalculatorBody & GivenAs<CalculatorInput>,
  CalculatorView
>({
  name: 'AddCalculator',
  summary: 'Add a named price function, which never changes',
  route: 'POST /calculators',
  creates: true,
  scopes: ['pricing:write'],
  body: AddCalculatorBody,
  result: calculatorViewSchema,
}) {}

@CommandHandler(AddCalculator)
export class AddCalculatorHandler implements ICommandHandler<AddCalculator> {
  async execute({ body, session }: AddCalculator): Promise<Result<CalculatorView>> {
    const request = calculatorRequest(body, session.newId());
    const calculator = await inCatalogue(session, decideCalculator(request, session.budget));
    if (!calculator.ok) return calculator;
    await session.record(pricingEvents, [{ type: 'CalculatorDefined', data: calculator.value.definition }]);
    return ok(calculatorView(calculator.value));
  }
}
