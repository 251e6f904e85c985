import type { Session } from '@daybook/contract';
import {
  appendSize,
  chainHash,
  type CommitHeader,
  type EventBody,
  type IndexedCommit,
  MAX_APPEND_SIZE,
  MAX_COMMIT_BYTES,
  storedBytes,
} from '@daybook/event-store';
import {
  type Aggregate,
  alreadyExists,
  Budget,
  type DomainEvent,
  type EventFamily,
  type Instant,
  ok,
  present,
  type Problem,
  ProblemError,
  quoted,
  refuse,
  type Result,
  streamName,
} from '@daybook/kernel';
import { encodeReceipts, IdempotencyKey, type Receipt, receiptEvents, type ReceiptReader } from './receipts';
import { emptyStream, evolved, type StreamState } from './stream-state';
import type { Change, WorkingSet } from './working-set';

/** No event is stored in fewer bytes, so a command with more events than this is stopped early. */
const MAX_EVENTS = MAX_COMMIT_BYTES / 64;

const COMMIT_TOO_LARGE: Problem = {
  code: 'TOO_LARGE',
  detail: `One commit may be at most ${MAX_COMMIT_BYTES / 1024} KiB as stored. Send less at a time.`,
};

export interface Sealed extends Change {
  readonly commit: IndexedCommit;
  readonly size: number;
}

/** One commit in the making. It changes nothing outside itself, so refusing it is just dropping it. */
export class UnitOfWork implements Session {
  readonly budget = new Budget();
  /** The command that is being decided. */
  command = '';
  /** The end of the latest commit whose receipt answered for a command. */
  recalledPosition = 0;

  private readonly streams = new Map<string, StreamState>();
  private readonly events: EventBody[] = [];
  private readonly receipts = new Map<string, Receipt>();

  constructor(
    private readonly workingSet: WorkingSet,
    private readonly receiptReader: ReceiptReader,
    private readonly generateId: () => string,
    readonly now: Instant,
  ) {}

  get bytesLeft(): number {
    return this.events.reduce(
      (left, event) => left - Buffer.byteLength(JSON.stringify(event)) - 64,
      MAX_COMMIT_BYTES - 2048,
    );
  }

  bytesOf<Event extends DomainEvent>(family: EventFamily<Event>, events: readonly Event[]): number {
    return events.reduce((sum, event) => {
      const streams = family.streamsOf(event).map(([aggregate, id]) => streamName(aggregate, id));
      return sum + Buffer.byteLength(JSON.stringify({ ...event, v: 1, streams, command: this.command })) + 64;
    }, 0);
  }

  async load<State>(aggregate: Aggregate<State>, id: string): Promise<State> {
    const stream = streamName(aggregate, id);
    return (this.known(stream) ?? (await this.fetch(aggregate, stream))).state as State;
  }

  async versionOf(aggregate: Aggregate, id: string): Promise<number> {
    const stream = streamName(aggregate, id);
    return (this.known(stream) ?? (await this.fetch(aggregate, stream))).version;
  }

  async expectVersion(
    aggregate: Aggregate,
    id: string,
    expected: number | undefined,
  ): Promise<Result<undefined>> {
    if (expected === undefined) return ok();
    const version = await this.versionOf(aggregate, id);
    return version === expected
      ? ok()
      : refuse(
          'VERSION_CONFLICT',
          `The ${aggregate.category} ${quoted(id)} is at version ${version}, not ${expected}.`,
        );
  }

  newId(...aggregates: Aggregate[]): string {
    const id = this.generateId();
    for (const aggregate of aggregates) {
      const stream = streamName(aggregate, id);
      this.streams.set(stream, emptyStream(aggregate, stream));
    }
    return id;
  }

  async claimId(aggregate: Aggregate, id: string | undefined): Promise<Result<string>> {
    if (id === undefined) return ok(this.newId(aggregate));
    return (await this.versionOf(aggregate, id)) === 0 ? ok(id) : alreadyExists(aggregate.category, id);
  }

  async record<Event extends DomainEvent>(
    family: EventFamily<Event>,
    events: readonly Event[],
  ): Promise<void> {
    if (this.events.length + events.length > MAX_EVENTS) throw new ProblemError(COMMIT_TOO_LARGE);
    for (const event of events) {
      const position = this.nextPosition;
      const streams: string[] = [];
      for (const [aggregate, id] of family.streamsOf(event)) {
        const stream = streamName(aggregate, id);
        if (streams.includes(stream)) continue;
        streams.push(stream);
        this.streams.set(
          stream,
          evolved(this.known(stream) ?? (await this.fetch(aggregate, stream)), event, position, this.now),
        );
      }
      const v = family.types[event.type as Event['type']].length + 1;
      this.events.push({ type: event.type, v, streams, command: this.command, data: event.data });
    }
  }

  /** The receipt under this id, if a command ever left one. */
  async recall(id: string): Promise<Receipt | undefined> {
    const own = this.receipts.get(id);
    if (own) return own;
    const stream = streamName(IdempotencyKey, id);
    const { version, position, state } = this.known(stream) ?? (await this.fetch(IdempotencyKey, stream));
    if (version === 0) return undefined;
    this.recalledPosition = Math.max(this.recalledPosition, position);
    return (state as Receipt | null) ?? this.receiptReader.read(id, position);
  }

  remember(id: string, receipt: Receipt): void {
    this.receipts.set(id, receipt);
  }

  /** Serialises and hashes the commit. Undefined if there is nothing to store. */
  async seal(
    origin: Pick<CommitHeader, 'actor' | 'correlationId' | 'writer'>,
  ): Promise<Result<Sealed | undefined>> {
    if (this.receipts.size > 0) await this.listReceipts();
    if (this.events.length === 0) return ok(undefined);

    const before = this.workingSet.decided;
    const header: CommitHeader = { position: before.position + 1, recordedAt: this.now, ...origin };
    const content = {
      first: header.position,
      header: JSON.stringify(header),
      events: this.events.map((event) => JSON.stringify(event)),
      receipts: encodeReceipts(this.receipts),
    };
    const bytes = storedBytes(content);
    const size = appendSize(content, bytes);
    if (bytes > MAX_COMMIT_BYTES || size > MAX_APPEND_SIZE)
      return refuse(COMMIT_TOO_LARGE.code, COMMIT_TOO_LARGE.detail);

    const hash = chainHash(before.hash, content);
    return ok({
      commit: { ...content, hash, index: this.events.map(({ type, streams }) => ({ type, streams })) },
      size,
      tip: { position: this.nextPosition - 1, hash, recordedAt: this.now },
      streams: [...this.streams.values()].filter(({ position }) => position > before.position),
    });
  }

  private get nextPosition(): number {
    return this.workingSet.decided.position + this.events.length + 1;
  }

  private async listReceipts(): Promise<void> {
    if (this.events.length === 0)
      await this.record(receiptEvents, [{ type: 'IdempotencyKeyUsed', data: {} }]);
    const position = this.nextPosition - 1;
    const last = present(this.events.pop(), 'the last event');
    const streams = [...last.streams];
    for (const [id, receipt] of this.receipts) {
      const stream = streamName(IdempotencyKey, id);
      streams.push(stream);
      this.streams.set(stream, {
        ...emptyStream(IdempotencyKey, stream),
        state: receipt,
        version: 1,
        position,
      });
    }
    this.events.push({ ...last, streams });
  }

  private known(stream: string): StreamState | undefined {
    return this.streams.get(stream) ?? this.workingSet.peek(stream);
  }

  private async fetch(aggregate: Aggregate, stream: string): Promise<StreamState> {
    const loaded = await this.workingSet.load(aggregate, stream);
    // A handler may have asked twice at once, and recorded an event since the first answer.
    const current = this.streams.get(stream) ?? loaded;
    this.streams.set(stream, current);
    return current;
  }
}
