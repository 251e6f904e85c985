import { indexed, type IndexedCommit } from '../commit';
import type { StoredEvent } from '../event-store';
import type { Log } from './log';
import type { LinkTarget } from './records';
import type { Registers } from './registers';
import type { StreamNames } from './stream-names';

const PAGE_EVENTS = 2000;
const MAX_EVENTS = 50_000;
const MAX_CHARACTERS = 32_000_000;

export interface Unlinked extends LinkTarget {
  /** The link streams that must list the event. */
  readonly indexes: readonly string[];
}

/** The events, in memory, that follow the last position up to which all links are known to be written. */
export class Tail {
  private readonly events: Unlinked[] = [];
  private readonly byIndex = new Map<string, Unlinked[]>();
  private characters = 0;
  private linkedUpTo = 0;

  constructor(
    private readonly log: Log,
    private readonly registers: Registers,
    private readonly names: StreamNames,
  ) {}

  get linked(): number {
    return this.linkedUpTo;
  }

  get end(): number {
    return this.linkedUpTo + this.events.length;
  }

  /** Writers wait while it is, which bounds the tail that any process can find. */
  get isFull(): boolean {
    return this.events.length > MAX_EVENTS || this.characters > MAX_CHARACTERS;
  }

  oldest(count: number): Unlinked[] {
    return this.events.slice(0, count);
  }

  listedIn(index: string, after: number, upTo: number): StoredEvent[] {
    return (this.byIndex.get(index) ?? [])
      .filter(({ position }) => position > after && position <= upTo)
      .map(({ position, header, body }) => ({ position, header, body }));
  }

  lastIn(index: string, upTo: number): number | undefined {
    return this.byIndex.get(index)?.findLast(({ position }) => position <= upTo)?.position;
  }

  /** Reads the log until the tail reaches a position, or the head. */
  async extendTo(position: number): Promise<void> {
    if (position <= this.end) return;
    if (this.end === 0 || position - this.end > PAGE_EVENTS) await this.refresh();
    while (this.end < position) {
      const commits = await this.log.commits(this.end, Math.min(position, this.end + PAGE_EVENTS));
      if (commits.length === 0) return;
      this.add(commits.map(indexed));
    }
  }

  /** Takes the events that continue the tail, and ignores any others. */
  add(commits: readonly IndexedCommit[]): void {
    for (const { first, header, hash, events, index } of commits) {
      index.forEach(({ type, streams }, offset) => {
        if (first + offset !== this.end + 1) return;
        const indexes = [...streams.map((stream) => this.names.ofStream(stream)), this.names.ofType(type)];
        const event = { position: first + offset, header, hash, body: events[offset] ?? '', indexes };
        this.events.push(event);
        this.characters += event.body.length;
        listUnderIndexes(this.byIndex, event);
      });
    }
  }

  /** Forgets what any process has linked. */
  async refresh(): Promise<void> {
    this.forget(await this.registers.positionIn(this.names.linked));
  }

  /** To be called once every link up to that position is acknowledged. */
  async markLinked(position: number): Promise<void> {
    await this.registers.advance(this.names.linked, { position });
    this.forget(position);
  }

  private forget(upTo: number): void {
    if (upTo <= this.linkedUpTo) return;
    const linked = this.events.splice(0, upTo - this.linkedUpTo);
    this.linkedUpTo = upTo;
    for (const { body } of linked) this.characters -= body.length;
    for (const index of new Set(linked.flatMap(({ indexes }) => indexes))) {
      const left = this.byIndex.get(index)?.filter(({ position }) => position > upTo) ?? [];
      if (left.length > 0) this.byIndex.set(index, left);
      else this.byIndex.delete(index);
    }
  }
}

export function listUnderIndexes(byIndex: Map<string, Unlinked[]>, event: Unlinked): void {
  for (const index of event.indexes) {
    const listed = byIndex.get(index);
    if (listed) listed.push(event);
    else byIndex.set(index, [event]);
  }
}
