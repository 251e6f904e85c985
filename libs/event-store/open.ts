import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { EventStore } from './event-store';
import { SqliteEventStore } from './sqlite/sqlite-event-store';

export interface LogLocation {
  readonly data: string;
  readonly book: string;
  /** Keeps the log in PostgreSQL rather than under `data`. */
  readonly postgresUrl?: string;
  /** Keeps the log in EventStoreDB rather than under `data` or in PostgreSQL. */
  readonly eventStoreUrl?: string;
  /** Lets SQLite write on a thread of its own. */
  readonly threads?: boolean;
}

export function logFileOf({ data, book }: LogLocation): string {
  return join(data, book, 'log.sqlite');
}

/** The server that keeps the log; undefined for an embedded one. */
export function remoteLogOf({
  eventStoreUrl,
  postgresUrl,
}: LogLocation): 'EventStoreDB' | 'PostgreSQL' | undefined {
  if (eventStoreUrl !== undefined) return 'EventStoreDB';
  return postgresUrl === undefined ? undefined : 'PostgreSQL';
}

/** Creates nothing. EventStoreDB has no book apart from its events, so there the caller must look at the head. */
export async function mayExist(location: LogLocation): Promise<boolean> {
  if (location.eventStoreUrl !== undefined) return true;
  if (location.postgresUrl === undefined) return existsSync(logFileOf(location));
  const { PostgresEventStore } = await import('./postgres/postgres-event-store');
  return PostgresEventStore.exists(location.postgresUrl, location.book);
}

/** Creates the book if it does not exist. */
export async function openEventStore(location: LogLocation): Promise<EventStore> {
  if (location.eventStoreUrl !== undefined) {
    // Loaded only here, so that an embedded book pays nothing for the gRPC client.
    const { EventStoreDbEventStore } = await import('./eventstoredb/eventstoredb-event-store');
    return EventStoreDbEventStore.open(location.eventStoreUrl, location.book);
  }
  if (location.postgresUrl !== undefined) {
    const { PostgresEventStore } = await import('./postgres/postgres-event-store');
    return PostgresEventStore.open(location.postgresUrl, location.book);
  }
  return SqliteEventStore.open(logFileOf(location), { threads: location.threads ?? false });
}
