import { type ReactNode, use } from 'react';
import { GrantedScopes, setKey } from '../api/access';
import { openDialog } from '../forms/dialog';
import { Lookup } from '../ui/controls';
import { Icon } from '../ui/icon';
import { Brand } from '../ui/layout';
import { useStore } from '../ui/store';
import { links, type Route } from './route';
import { destinationOf, destinationsFor } from './sections';
import { zone, ZoneDialog, zoneText } from './zone';

export function Navigation({
  route: { section, params },
  hasKey,
}: {
  route: Route;
  hasKey: boolean;
}): ReactNode {
  const destinations = destinationsFor(use(GrantedScopes));
  const current = section === '' ? destinations[0] : destinationOf(section);
  const zoneName = zoneText(useStore(zone));
  return (
    <header className="sidebar">
      <Brand />
      <search>
        <Lookup
          label="Search"
          value={(section === 'search' && params.get('q')) || ''}
          onChange={(q) => q.trim() && location.assign(links.search({ q }))}
        />
      </search>
      <nav aria-label="Main">
        {destinations.map((destination) => (
          <a
            key={destination.title}
            href={`#/${destination.sections[0].name}`}
            aria-current={destination === current && 'page'}
          >
            <Icon name={destination.icon} />
            {destination.title}
          </a>
        ))}
      </nav>
      <div className="sidebar-end">
        <button aria-label={`Time zone: ${zoneName}`} onClick={() => openDialog(<ZoneDialog />)}>
          <Icon name="globe" />
          <span>{zoneName}</span>
        </button>
        <a href="docs" aria-label="API">
          <Icon name="code" />
          <span>API</span>
        </a>
        {hasKey && (
          <button aria-label="Forget key" onClick={() => setKey(null)}>
            <Icon name="key" />
            <span>Forget key</span>
          </button>
        )}
      </div>
    </header>
  );
}

export function Tabs({ section }: { section: string }): ReactNode {
  const { title, sections = [] } = destinationOf(section) ?? {};
  return (
    <nav className="tabs" aria-label={title}>
      {sections.map(
        ({ name, tab }) =>
          tab && (
            <a key={name} href={`#/${name}`} aria-current={name === section && 'page'}>
              {tab}
            </a>
          ),
      )}
    </nav>
  );
}
