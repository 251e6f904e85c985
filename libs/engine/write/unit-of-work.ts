import type { Session } from '@daybook/contract';
import {
  type CommitHeader,
  EVENT_FRAMING_BYTES,
  type EventBody,
  type IndexedCommit,
} from '@daybook/event-store';
import {
  type Aggregate,
  alreadyExists,
  type Budget,
  type DomainEvent,
  type EventFamily,
  type Instant,
  jsonBytes,
  ok,
  quoted,
  refuse,
  type Result,
  streamName,
} from '@daybook/kernel';
import { CommitDraft, roomFor } from './commit-draft';
import {
  encodeReceipts,
  IdempotencyKey,
  type IdempotencyKeyUsed,
  type Receipt,
  receiptEvents,
} from './receipts';
import { emptyStream, evolved, type StreamState } from './stream-state';
import type { Turn } from './turn';
import type { Change, WorkingSet } from './working-set';

/** What the engine spends of a commit's budget. A handler spends for its own loops besides. */
const STEPS = { command: 20, load: 1, event: 10 };
const EVENT_BYTES_PER_STEP = 16;

/** Each event names its command. */
const LONG_COMMAND_NAME = 20;

const KEY_USED: IdempotencyKeyUsed = { type: 'IdempotencyKeyUsed', data: {} };

export interface Sealed extends Change {
  readonly commit: IndexedCommit;
  readonly size: number;
}

/** One commit in the making. It changes nothing outside itself, so refusing it is just dropping it. */
export class UnitOfWork implements Session {
  /** The end of the latest commit whose receipt answered for a command. */
  recalledPosition = 0;

  private command = '';
  private readonly streams = new Map<string, StreamState>();
  private readonly draft = new CommitDraft();
  private readonly receipts = new Map<string, Receipt>();

  constructor(
    private readonly workingSet: WorkingSet,
    private readonly turn: Turn,
    private readonly generateId: () => string,
    readonly now: Instant,
  ) {}

  get budget(): Budget {
    return this.turn;
  }

  get bytesLeft(): number {
    return this.draft.bytesLeft;
  }

  bytesOf<Event extends DomainEvent>(family: EventFamily<Event>, events: readonly Event[]): number {
    return events.reduce((sum, event) => {
      const streams = family.streamsOf(event).map(([aggregate, id]) => streamName(aggregate, id));
      return sum + jsonBytes(this.bodyOf(family, event, streams)) + EVENT_FRAMING_BYTES;
    }, 0);
  }

  fitsAlone<Event extends DomainEvent>(
    family: EventFamily<Event>,
    events: readonly Event[],
    answer: unknown,
  ): boolean {
    const perEvent = Math.max(LONG_COMMAND_NAME - this.command.length, 0) - EVENT_FRAMING_BYTES;
    const room = roomFor(events.length) - this.bytesOf(family, events) - perEvent * events.length;
    if (room < 0) return false;
    const receipts = encodeReceipts(new Map([['', { fingerprint: '', value: answer }]]));
    return receipts !== undefined && Buffer.byteLength(receipts) <= room;
  }

  /** Names the command whose events follow. */
  async begin(command: string): Promise<void> {
    this.command = command;
    this.turn.repay();
    this.turn.spend(STEPS.command);
    if (this.turn.needsBreath) await this.turn.breathe();
  }

  async load<State>(aggregate: Aggregate<State>, id: string): Promise<State> {
    const stream = streamName(aggregate, id);
    this.turn.spend(STEPS.load);
    if (this.turn.needsBreath) await this.turn.breathe();
    return (this.known(stream) ?? (await this.fetch(aggregate, stream))).state as State;
  }

  async versionOf(aggregate: Aggregate, id: string): Promise<number> {
    const stream = streamName(aggregate, id);
    this.turn.spend(STEPS.load);
    return (this.known(stream) ?? (await this.fetch(aggregate, stream))).version;
  }

  pastEvents(filter: Parameters<Session['pastEvents']>[0]): ReturnType<Session['pastEvents']> {
    return this.turn.pastEvents(filter);
  }

  catchUp(slice: () => boolean): void {
    this.turn.catchUp(slice);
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
      const bytes = this.draft.add(this.bodyOf(family, event, streams));
      this.turn.spend(STEPS.event + Math.floor(bytes / EVENT_BYTES_PER_STEP));
      if (this.turn.needsBreath) await this.turn.breathe();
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
    return (state as Receipt | null) ?? this.turn.receipt(id, position);
  }

  remember(id: string, receipt: Receipt): void {
    this.receipts.set(id, receipt);
  }

  /** Serialises and hashes the commit. Undefined if there is nothing to store. */
  seal(origin: Pick<CommitHeader, 'actor' | 'correlationId' | 'writer'>): Sealed | undefined {
    if (this.receipts.size > 0) this.listReceipts();
    if (this.draft.length === 0) return undefined;
    const before = this.workingSet.decided;
    const header = { position: before.position + 1, recordedAt: this.now, ...origin };
    const { commit, size } = this.draft.seal(before.hash, header, this.receipts);
    return {
      commit,
      size,
      tip: { position: this.nextPosition - 1, hash: commit.hash, recordedAt: this.now },
      streams: [...this.streams.values()].filter(({ position }) => position > before.position),
    };
  }

  private get nextPosition(): number {
    return this.workingSet.decided.position + this.draft.length + 1;
  }

  private bodyOf<Event extends DomainEvent>(
    family: EventFamily<Event>,
    { type, data }: Event,
    streams: readonly string[],
  ): EventBody {
    return { type, v: family.types[type as Event['type']].length + 1, streams, command: this.command, data };
  }

  private listReceipts(): void {
    if (this.draft.length === 0) this.draft.add(this.bodyOf(receiptEvents, KEY_USED, []));
    const position = this.nextPosition - 1;
    const streams: string[] = [];
    for (const [id, state] of this.receipts) {
      const stream = streamName(IdempotencyKey, id);
      streams.push(stream);
      this.streams.set(stream, { ...emptyStream(IdempotencyKey, stream), state, version: 1, position });
    }
    this.draft.listLastIn(streams);
  }

  private known(stream: string): StreamState | undefined {
    return this.streams.get(stream) ?? this.workingSet.peek(stream);
  }

  private async fetch(aggregate: Aggregate, stream: string): Promise<StreamState> {
    const loaded = await this.turn.load(aggregate, stream);
    // A handler may have asked twice at once, and recorded an event since the first answer.
    const current = this.streams.get(stream) ?? loaded;
    this.streams.set(stream, current);
    return current;
  }
}
