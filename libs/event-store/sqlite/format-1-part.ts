import type { Commit } from '../commit';
import type { StoredEvent } from '../event-store';
import type { Sql } from './database';
import type { EventRange, LogPart } from './log-part';

interface CommitRow extends Omit<Commit, 'events'> {
  readonly last: number;
}

/** The commits that were written in storage format 1: a row for each, and for each event. */
export class Format1Part implements LogPart {
  constructor(
    private readonly sql: Sql,
    private readonly table: 'commits' | 'format_1_commits',
  ) {}

  head(): number {
    return this.sql(`SELECT coalesce(max(last), 0) FROM ${this.table}`).pluck().get() as number;
  }

  *commits(after: number): Generator<Commit> {
    const rows = this.sql(
      `SELECT last, first, header, hash, receipts FROM ${this.table} WHERE last > ? ORDER BY last`,
    );
    const bodies = this.sql(
      'SELECT body FROM events WHERE position BETWEEN ? AND ? ORDER BY position',
    ).pluck();
    for (const { first, last, header, hash, receipts } of rows.iterate(after) as Iterable<CommitRow>)
      yield { first, header, events: bodies.all(first, last) as string[], receipts, hash };
  }

  events({ after, upTo, stream, type, newestFirst }: EventRange): Iterable<StoredEvent> {
    const position = stream === undefined ? 'e.position' : 's.position';
    const query = `
      SELECT e.position, e.body, (SELECT header FROM ${this.table} WHERE last >= e.position ORDER BY last LIMIT 1) AS header
      FROM ${stream === undefined ? 'events e' : 'stream_events s CROSS JOIN events e ON e.position = s.position'}
      WHERE ${position} > :after AND ${position} <= :upTo
        ${stream === undefined ? '' : 'AND s.stream = :stream'} ${type === undefined ? '' : 'AND e.type = :type'}
      ORDER BY ${position} ${newestFirst ? 'DESC' : ''}`;
    return this.sql(query).iterate({ after, upTo, stream, type }) as Iterable<StoredEvent>;
  }

  streamHead(stream: string, upTo: number): number | undefined {
    const query =
      'SELECT position FROM stream_events WHERE stream = ? AND position <= ? ORDER BY position DESC LIMIT 1';
    return this.sql(query).pluck().get(stream, upTo) as number | undefined;
  }
}
