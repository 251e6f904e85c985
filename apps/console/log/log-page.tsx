import type { LoggedEvent, Page } from '@daybook/client';
import { type ReactNode, useRef, useState } from 'react';
import { PAGE_SIZE, usePages } from '../api/use-pages';
import { links, useParam } from '../shell/route';
import { Lookup } from '../ui/controls';
import { Badge, Card, PageHeader, type Tone } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { Pager } from '../ui/table';
import { EventRow } from './event-row';
import { subjectOf } from './subject';
import { type Moment, TimeTravel } from './time-travel';
import { type Connection, useLive } from './use-live';

const STATUS: Record<Connection | 'paused', readonly [string, Tone]> = {
  connecting: ['Connecting', 'plain'],
  live: ['Live', 'good'],
  lost: ['Reconnecting', 'warn'],
  paused: ['Paused', 'plain'],
};

export function LogPage(): ReactNode {
  const [[stream, setStream], [type, setType]] = [useParam('stream'), useParam('type')];
  const pages = usePages<Page<LoggedEvent> & { head: number }>([stream, type], async (ask, cursor) => {
    // The head is read first, so that no event can fall between the page and the watch that follows it.
    const latest = await ask('listEvents', { newestFirst: true, limit: 1 });
    const params = {
      stream: stream || undefined,
      type: type || undefined,
      newestFirst: true,
      limit: PAGE_SIZE,
      cursor,
    };
    return { ...(await ask('listEvents', params)), head: latest.items[0]?.position ?? 0 };
  });
  const [paused, setPaused] = useState(false);
  const isFollowing = !paused && pages.number === 1;
  const connection = useLive(isFollowing ? pages.data?.head : undefined, pages.reload);
  const [status, tone] = STATUS[isFollowing ? connection : 'paused'];

  const [moment, setMoment] = useState<Moment>();
  const suggested = [stream, ...(pages.data?.items.flatMap(({ streams }) => streams) ?? [])]
    .map(subjectOf)
    .find(Boolean);
  if (!moment && suggested) setMoment({ subject: suggested, position: undefined });

  const panel = useRef<HTMLElement>(null);
  const travel = (to: Moment): void => {
    setMoment(to);
    // On a narrow screen the panel is above the events, and may be out of sight.
    panel.current?.scrollIntoView({ block: 'nearest' });
  };
  return (
    <>
      <PageHeader
        title="Log"
        actions={
          <>
            <Lookup label="Stream" value={stream} onChange={setStream} />
            <Lookup label="Event type" value={type} onChange={setType} />
          </>
        }
      >
        Everything that has happened in this book, newest first.
      </PageHeader>
      <div className="split log">
        <Card
          title="Events"
          actions={
            pages.data && (
              <>
                <span role="status" className="connection">
                  <Badge tone={tone}>{status}</Badge>
                </span>
                {pages.number === 1 && (
                  <button className="button" onClick={() => setPaused(!paused)}>
                    {paused ? 'Resume' : 'Pause'}
                  </button>
                )}
              </>
            )
          }
        >
          <Loaded from={pages}>
            {({ items }) =>
              items.length === 0 ? (
                <NoEvents isFiltered={Boolean(stream || type)} />
              ) : (
                <ol className="events">
                  {items.map((event) => (
                    <EventRow
                      key={event.position}
                      event={event}
                      chosen={moment?.position}
                      onTravel={travel}
                    />
                  ))}
                </ol>
              )
            }
          </Loaded>
          <Pager label="Events" paging={pages} />
        </Card>
        {pages.data && pages.data.head > 0 && (
          <aside ref={panel}>
            <TimeTravel head={pages.data.head} moment={moment} onChange={setMoment} />
          </aside>
        )}
      </div>
    </>
  );
}

function NoEvents({ isFiltered }: { isFiltered: boolean }): ReactNode {
  return isFiltered ? (
    <Empty title="No events match">
      Names are exact, such as <code>account-bank</code> and <code>AccountCredited</code>.{' '}
      <a href={links.log()}>Show all events</a>
    </Empty>
  ) : (
    <Empty title="Nothing has happened yet">
      Send a command through <a href="docs">the API</a>, and its events appear here at once.
    </Empty>
  );
}
