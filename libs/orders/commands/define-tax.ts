import { takeRole } from '@daybook/accounting';
import { defineCommand, Field, is, OptionalField, schema, type Shown } from '@daybook/contract';
import { type Decimal, formatDecimal, ok, type Result, Validity } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ordersEvents } from '../domain/streams';
import { Tax } from '../domain/tax';

export class DefineTaxBody {
  @Field(is.id, 'A name that is already a tax gets a new version.')
  readonly name!: string;

  @Field(is.notNegative, 'In percent.')
  readonly rate!: Decimal;

  @Field(is.id, 'Is credited with the tax.')
  readonly accountId!: string;

  @OptionalField(is.validity, 'When this version is in force. Always by default.')
  readonly validity?: Validity;
}

const definedTaxSchema = schema.object('DefinedTax', { name: schema.text, version: schema.integer });

export class DefineTax extends defineCommand({
  name: 'DefineTax',
  summary: 'Define a tax, or a new version of one',
  route: 'POST /taxes',
  creates: true,
  scopes: ['pricing:write', 'accounting:write'],
  body: DefineTaxBody,
  result: definedTaxSchema,
}) {}

@CommandHandler(DefineTax)
export class DefineTaxHandler implements ICommandHandler<DefineTax> {
  async execute({ body, session }: DefineTax): Promise<Result<Shown<typeof definedTaxSchema>>> {
    const { name, rate, accountId, validity = Validity.always() } = body;
    const role = await takeRole(session, { role: 'TAX', accountIds: [accountId] });
    if (!role.ok) return role;
    const version = (await session.versionOf(Tax, name)) + 1;
    const data = { name, version, rate: formatDecimal(rate), accountId, validity };
    await session.record(ordersEvents, [{ type: 'TaxVersionDefined', data }]);
    return ok({ name, version });
  }
}
