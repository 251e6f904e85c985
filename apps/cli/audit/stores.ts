import {
  type EventStore,
  type LogLocation,
  mayExist,
  openEventStore,
  remoteLogOf,
} from '@daybook/event-store';

export async function closing<Store extends { close(): Promise<void> }, T>(
  opening: Promise<Store>,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  const store = await opening;
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** Opening makes a missing book, and a mistyped name would then pass as an empty and healthy one. */
export async function openExistingLog(location: LogLocation): Promise<EventStore> {
  const server = remoteLogOf(location);
  if (await mayExist(location)) {
    const log = await openEventStore({ ...location, threads: false });
    if (server !== 'EventStoreDB' || (await log.head()) > 0) return log;
    await log.close();
  }
  throw new Error(
    server === undefined
      ? `There is no book "${location.book}" in ${location.data}. Name it with --data and --book.`
      : `${server} has no events of a book "${location.book}". Name it with --book.`,
  );
}
