import type { AnyCommand } from '@daybook/contract';
import type { DomainEvent, EventFamily, Instant } from '@daybook/kernel';
import { type Collection, defineCollection, type ReadModel } from '@daybook/read-store';
import type { Type } from '@nestjs/common';
import type { Documents } from './documents';

export type Recorded<Event extends DomainEvent> = Event & {
  readonly position: number;
  readonly recordedAt: Instant;
  readonly streams: readonly string[];
};

/** Builds one module's read models from its events. */
export interface Projection<Event extends DomainEvent = DomainEvent> extends ReadModel {
  readonly events: EventFamily<Event>;
  /** One kind, or several: each has its own collection and command. */
  readonly deadlines?: Deadlines | readonly Deadlines[];
  /** Takes whole commits. What it writes must not depend on how the log was cut into batches. */
  project(events: readonly Recorded<Event>[], documents: Documents): Promise<void>;
}

/** A command that Daybook must send itself at a given time. The command's events must move or remove it. */
export interface Deadline {
  readonly id: string;
  readonly dueAt: Instant;
  readonly body: object;
}

/** Deadlines are a read model, so they outlast a restart and every server sees them. */
export interface Deadlines {
  /** Also listed in the projection's `collections`. */
  readonly collection: Collection<Deadline>;
  /** Sent at least once, so it must do nothing when nothing is due. */
  readonly command: AnyCommand;
  /** Makes a query wait until what is due has been recorded. */
  readonly settleBeforeQueries: boolean;
}

export function deadlinesOf(projections: readonly Projection[]): Deadlines[] {
  return projections.flatMap(({ deadlines }) => deadlines ?? []);
}

export function defineDeadlines(name: string): Collection<Deadline> {
  return defineCollection<Deadline>(name, { dueAt: 'text' }, [['dueAt', 'id']]);
}

/** All that the server needs to know of a module. */
export interface Feature {
  /** Provides the command handlers, and exports the facade. */
  readonly module: Type;
  readonly commandHandlers: readonly Type[];
  readonly projection: Projection;
  readonly queryHandlers: readonly Type[];
}
