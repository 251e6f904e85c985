import type { Consistency, Page } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import { type Instant, notFound, ok, type Result } from '@daybook/kernel';
import {
  type ComponentVersionView,
  type ComponentView,
  findComponentState,
  GetComponent,
  inCatalogue,
  ListComponents,
  ListComponentVersions,
} from '@daybook/pricing';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching, PageFiller } from '../../runner/paging';
import { Views } from '../../runner/views';
import { components, componentVersions } from '../collections';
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
    const history = await historyOf(this.views, consistency, name, VERSIONS_SHOWN_ALONE);
    return history.ok ? withState(this.engine, history.value, at) : history;
  }
}

@QueryHandler(ListComponents)
export class ListComponentsHandler implements IQueryHandler<ListComponents> {
  constructor(
    private readonly views: Views,
    private readonly engine: Engine,
  ) {}

  async execute({ params, consistency }: ListComponents): Promise<Result<Page<ComponentView>>> {
    const search = { orderBy: ['position'], descending: params.newestFirst } as const;
    const listed = await this.views.read(pricingProjection, consistency, (reader) =>
      findPage(reader, components, search, params, (component) => component),
    );
    if (!listed.ok) return listed;
    const page = new PageFiller<ComponentView>(params.limit);
    // One at a time, so that commands get their turn between large trees.
    for (const { id, position } of listed.value.items) {
      const history = await historyOf(this.views, 'eventual', id, VERSIONS_SHOWN_IN_A_LIST);
      const view = history.ok ? await withState(this.engine, history.value, undefined) : history;
      if (!view.ok) return view;
      page.add(view.value);
      if (page.isFull && id !== listed.value.items.at(-1)?.id) return ok(page.endingAt([position]));
    }
    return ok({ ...page.endingAt(undefined), next: listed.value.next });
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

/** The latest versions, as many as fit a page. */
function historyOf(
  views: Views,
  consistency: Consistency,
  name: string,
  limit: number,
): Promise<Result<History>> {
  const search = { where: matching({ name }), orderBy: ['position'], descending: true } as const;
  return views.read(pricingProjection, consistency, async (reader) =>
    (await findPage(reader, componentVersions, search, { limit }, ({ view }) => view)).flatMap(({ items }) =>
      items[0]
        ? ok({ name, versionCount: items[0].version, versions: items.toReversed() })
        : notFound('component', name),
    ),
  );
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
