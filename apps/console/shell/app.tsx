import type { Scope } from '@daybook/client';
import { type ReactNode, use, useEffect, useRef, useState } from 'react';
import { access, GrantedScopes } from '../api/access';
import { useLoad } from '../api/use-load';
import { Dialogs } from '../forms/dialog';
import { Card, PageHeader, PageTabs } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { useStore } from '../ui/store';
import { CrashGuard } from './crash-guard';
import { KeyPrompt } from './key-prompt';
import { Navigation, Tabs } from './navigation';
import { links, type Route, useRoute } from './route';
import { destinationsFor, sectionNamed } from './sections';
import { zone } from './zone';

export function App(): ReactNode {
  const { key, refused } = useStore(access);
  return refused ? <KeyPrompt wasWrong={key !== null} /> : <Shell key={key} hasKey={key !== null} />;
}

function Shell({ hasKey }: { hasKey: boolean }): ReactNode {
  const route = useRoute();
  const main = useRef<HTMLElement>(null);
  const place = JSON.stringify([route.section, route.id, useStore(zone)]);
  const shown = useRef(place);

  // The scopes outlast a failed look at them, so that an outage does not take an open form away.
  const caller = useLoad(null, (ask) => ask.access());
  const [scopes, setScopes] = useState<readonly Scope[]>();
  if (caller.data && String(caller.data.scopes) !== scopes?.toString()) setScopes(caller.data.scopes);

  // No document is loaded, so the keyboard and screen readers must be taken to the new page.
  useEffect(() => {
    if (shown.current === place) return;
    shown.current = place;
    main.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [place]);

  return (
    <GrantedScopes value={scopes ?? []}>
      <div className="shell">
        <button className="skip" onClick={() => main.current?.focus()}>
          Skip to content
        </button>
        <Navigation route={route} hasKey={hasKey} />
        <main ref={main} tabIndex={-1} key={place}>
          <CrashGuard>
            {scopes ? <Page route={route} /> : <Loaded from={caller}>{() => null}</Loaded>}
          </CrashGuard>
        </main>
        <Dialogs />
      </div>
    </GrantedScopes>
  );
}

function Page({ route: { section: name, id } }: { route: Route }): ReactNode {
  const [home] = destinationsFor(use(GrantedScopes));
  const { list: List, item: Item, tab } = sectionNamed(name || (home?.sections[0].name ?? '')) ?? {};
  if (id !== undefined && Item) return <Item id={id} />;
  if (id === undefined && List)
    return (
      <PageTabs value={tab && <Tabs section={name} />}>
        <List />
      </PageTabs>
    );
  return (
    <>
      <PageHeader title="No such page" />
      <Card>
        <Empty title="Nothing is at this address">
          Start again from <a href={links.overview()}>the first page</a>.
        </Empty>
      </Card>
    </>
  );
}
