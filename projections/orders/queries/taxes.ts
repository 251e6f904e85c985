import type { Page } from '@daybook/contract';
import { notFound, ok, type Result } from '@daybook/kernel';
import {
  GetTax,
  LATEST_TAX_VERSIONS,
  ListTaxes,
  ListTaxVersions,
  type TaxVersionView,
  type TaxView,
} from '@daybook/orders';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { taxes, taxVersions } from '../collections';
import { ordersProjection } from '../projection';

@QueryHandler(GetTax)
export class GetTaxHandler implements IQueryHandler<GetTax> {
  constructor(private readonly views: Views) {}

  async execute({ params: { name }, consistency }: GetTax): Promise<Result<TaxView>> {
    const tax = await this.views.read(ordersProjection, consistency, (reader) => viewOf(reader, name));
    return tax.versions.length > 0 ? ok(tax) : notFound('tax', name);
  }
}

@QueryHandler(ListTaxes)
export class ListTaxesHandler implements IQueryHandler<ListTaxes> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListTaxes): Promise<Result<Page<TaxView>>> {
    return this.views.read(ordersProjection, consistency, (reader) =>
      findPage(reader, taxes, { orderBy: ['position'], descending: params.newestFirst }, params, ({ id }) =>
        viewOf(reader, id),
      ),
    );
  }
}

@QueryHandler(ListTaxVersions)
export class ListTaxVersionsHandler implements IQueryHandler<ListTaxVersions> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListTaxVersions): Promise<Result<Page<TaxVersionView>>> {
    const { name, newestFirst: descending } = params;
    return this.views.read(ordersProjection, consistency, async (reader) =>
      (await reader.get(taxes, name))
        ? findPage(
            reader,
            taxVersions,
            { where: matching({ name }), orderBy: ['position'], descending },
            params,
            ({ view }) => view,
          )
        : notFound('tax', name),
    );
  }
}

async function viewOf(reader: Reader, name: string): Promise<TaxView> {
  const latest = await reader.find(taxVersions, {
    where: matching({ name }),
    orderBy: ['position'],
    descending: true,
    limit: LATEST_TAX_VERSIONS,
  });
  return { name, versions: latest.reverse().map(({ view }) => view) };
}
