import type { Page } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import { type Instant, notFound, ok, present, type Result } from '@daybook/kernel';
import {
  type ComponentVersionView,
  type ComponentView,
  findComponentState,
  GetComponent,
  inCatalogue,
  ListComponents,
  ListComponentVersions,
} from '@daybook/pricing';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type ComponentDocument, components, componentVersions, versionIdOf } from '../collections';
import { pricingProjection } from '../projection';

const VERSIONS_SHOWN_ALONE = 5000;
const VERSIONS_SHOWN_IN_A_LIST = 100;

type History = Pick<ComponentView, 'name' | 'versionCount' | 'versions'>;

@QueryHandler(GetComponent)
export class GetComponentHandler implements IQueryHandler<GetComponent> {
  constructor(
    private readonly views: Views,
    private readonly engine: Engine,
  ) {}

  async execute({ params: { name, at }, consistency }: GetComponent): Promise<Result<ComponentView>> {
    const history = await this.views.read(pricingProjection, consistency, async (reader) => {
      const component = await reader.get(components, name);
      return component && historyOf(reader, component, VERSIONS_SHOWN_ALONE);
    });
    return history ? withState(this.engine, history, at) : notFound('component', name);
  }
}

@QueryHandler(ListComponents)
export class ListComponentsHandler implements IQueryHandler<ListComponents> {
  constructor(
    private readonly views: Views,
    private readonly engine: Engine,
  ) {}

  async execute({ params, consistency }: ListComponents): Promise<Result<Page<ComponentView>>> {
    const page = await this.views.read(pricingProjection, consistency, (reader) =>
      findPage(reader, components, { orderBy: ['position'] }, params, (component) =>
        historyOf(reader, component, VERSIONS_SHOWN_IN_A_LIST),
      ),
    );
    if (!page.ok) return page;
    const items: ComponentView[] = [];
    // One at a time, so that commands get their turn between large trees.
    for (const history of page.value.items) {
      const view = await withState(this.engine, history, undefined);
      if (!view.ok) return view;
      items.push(view.value);
    }
    return ok({ items, next: page.value.next });
  }
}

@QueryHandler(ListComponentVersions)
export class ListComponentVersionsHandler implements IQueryHandler<ListComponentVersions> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListComponentVersions): Promise<Result<Page<ComponentVersionView>>> {
    const { name, newestFirst } = params;
    const search = { where: matching({ name }), orderBy: ['position'], descending: newestFirst } as const;
    return this.views.read(pricingProjection, consistency, async (reader) =>
      (await reader.get(components, name))
        ? findPage(reader, componentVersions, search, params, ({ view }) => view)
        : notFound('component', name),
    );
  }
}

async function historyOf(
  reader: Reader,
  { id: name, versionCount }: ComponentDocument,
  most: number,
): Promise<History> {
  const length = Math.min(versionCount, most);
  const ids = Array.from({ length }, (_, index) => versionIdOf(name, versionCount - length + index + 1));
  const found = await reader.getMany(componentVersions, ids);
  return { name, versionCount, versions: ids.map((id) => present(found.get(id), `the version ${id}`).view) };
}

/** What is in force changes with the clock and with every descendant, so no document could hold it. */
function withState(
  engine: Engine,
  history: History,
  at: Instant | undefined,
): Promise<Result<ComponentView>> {
  return engine.read(async (session) =>
    ok({ ...history, ...(await inCatalogue(session, findComponentState(history.name, at ?? session.now))) }),
  );
}
