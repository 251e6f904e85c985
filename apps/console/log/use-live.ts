import { useEffect, useEffectEvent, useState } from 'react';
import { connect } from '../api/client';

export type Connection = 'connecting' | 'live' | 'lost';

/** A busy book is read again at most this often. */
const QUIET_MS = 300;

/**
 * Calls `onNews` when the log has grown past `after`; watches nothing while that is undefined. The stream is
 * dropped at its first event, so that a book which takes thousands a second cannot flood the browser.
 */
export function useLive(after: number | undefined, onNews: () => void): Connection {
  const [connection, setConnection] = useState<Connection>('connecting');
  const announce = useEffectEvent(onNews);

  useEffect(() => {
    if (after === undefined) return undefined;
    const watch = new AbortController();
    const onStatus = (problem?: object): void => setConnection(problem ? 'lost' : 'live');
    const feed = connect().followEvents({ after }, { signal: watch.signal, onStatus });
    void feed
      .next()
      .then(() => feed.return())
      .catch(() => setConnection('lost'))
      // After a refusal too, since reading the page again shows what it was.
      .then(() => setTimeout(() => watch.signal.aborted || announce(), QUIET_MS));
    return () => watch.abort();
  }, [after]);

  return connection;
}
