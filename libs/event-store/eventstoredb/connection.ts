import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '@daybook/kernel';
import {
  AccessDeniedError,
  type AppendResult,
  BACKWARDS,
  type BaseOptions,
  END,
  type EventData,
  type EventStoreDBClient,
  FORWARDS,
  MaxAppendSizeExceededError,
  NO_STREAM,
  NotLeaderError,
  type ReadStreamOptions,
  type ResolvedEvent,
  StreamDeletedError,
  StreamNotFoundError,
  UnavailableError,
  WrongExpectedVersionError,
} from '@eventstore/db-client';
import { outcomeUnknown, storeUnavailable } from '../errors';
import { type Address, parseAddress } from './address';
import { createClient } from './client';

/** The revision of a stream that does not exist. */
export const NO_REVISION = -1;

const MAX_NODES_ASKED = 3;
const REFUSALS = [NotLeaderError, AccessDeniedError, StreamDeletedError, MaxAppendSizeExceededError];
const NEVER_TAKEN = /No connection established|Name resolution failed|Failed to discover|Server Is Not Ready/;

export interface RangeOptions {
  readonly resolveLinkTos?: boolean;
  readonly newestFirst?: boolean;
  /** The read ends once the data of its events hold this many bytes. */
  readonly maxBytes?: number;
}

/**
 * The few calls that the adapter makes, each on the leader and in bounded time. A read gives all that was
 * asked for or rejects: the client lets one that was cut short look complete.
 */
export class Connection {
  private readonly address: Address;
  private readonly client: EventStoreDBClient;
  private readonly options: BaseOptions;
  private disconnections = 0;
  private closed = false;

  constructor(url: string) {
    this.address = parseAddress(url);
    this.client = createClient(this.address.url, () => this.disconnections++);
    // A call with credentials of its own uses Append. BatchAppend has no deadline, and fails all its calls together.
    const { credentials, deadlineMs } = this.address;
    this.options = { credentials, deadline: deadlineMs, requiresLeader: true };
  }

  /** The stream's last `count` records, oldest first; none if it does not exist. */
  async newest(stream: string, count = 1, resolveLinkTos = false): Promise<ResolvedEvent[]> {
    const options = { direction: BACKWARDS, fromRevision: END, maxCount: count, resolveLinkTos } as const;
    const records = await this.read(stream, options);
    if (!records) return [];
    const [last] = records;
    if (!last || records.length < Math.min(count, revisionOf(last) + 1)) throw incomplete(stream);
    return records.reverse();
  }

  /** The records from one revision up to another, exclusive, which are known to exist. */
  async range(
    stream: string,
    from: number,
    to: number,
    options: RangeOptions = {},
  ): Promise<ResolvedEvent[]> {
    const { resolveLinkTos = false, newestFirst = false } = options;
    const direction = newestFirst ? BACKWARDS : FORWARDS;
    const records: ResolvedEvent[] = [];
    for (let room = options.maxBytes ?? Infinity; records.length < to - from && room > 0;) {
      const next = newestFirst ? to - 1 - records.length : from + records.length;
      const maxCount = to - from - records.length;
      const page = await this.read(
        stream,
        { direction, fromRevision: BigInt(next), maxCount, resolveLinkTos },
        room,
      );
      if (!page?.[0] || revisionOf(page[0]) !== next) throw incomplete(stream);
      for (const record of page) {
        records.push(record);
        room -= bytesOf(record);
      }
    }
    return records;
  }

  /** Runs reads of which one vouches for another, and again if they may not all have gone to the same node. */
  async onOneNode<T>(reads: () => Promise<T>): Promise<T> {
    for (let attempt = 0; attempt < MAX_NODES_ASKED; attempt++) {
      const { disconnections } = this;
      const result = await reads();
      if (this.disconnections === disconnections) return result;
    }
    throw storeUnavailable('the connection kept breaking');
  }

  /** False if the stream is not at that revision. Repeating an append that has landed is true again. */
  append(stream: string, revision: number, events: EventData[]): Promise<boolean> {
    const expectedRevision = revision === NO_REVISION ? NO_STREAM : BigInt(revision);
    return this.write(() =>
      this.client.appendToStream(stream, events, { ...this.options, expectedRevision }),
    );
  }

  /** Lets a scavenge remove all of the stream but its last record. */
  async keepOnlyLast(stream: string): Promise<void> {
    await this.write(() => this.client.setStreamMetadata(stream, { maxCount: 1 }, this.options));
  }

  /** Calls under way end by themselves, and an idle channel keeps no process alive. */
  close(): void {
    this.closed = true;
  }

  private async write(send: () => Promise<AppendResult>): Promise<boolean> {
    try {
      const sendInTime = (): Promise<AppendResult> => this.unlessSilent(send);
      return (await this.call(sendInTime, (error) => error instanceof NotLeaderError)).success;
    } catch (error) {
      if (error instanceof WrongExpectedVersionError) return false;
      const refused = REFUSALS.some((refusal) => error instanceof refusal);
      throw refused || NEVER_TAKEN.test(messageOf(error)) ? storeUnavailable(error) : outcomeUnknown(error);
    }
  }

  private async read(
    stream: string,
    options: ReadStreamOptions,
    maxBytes = Infinity,
  ): Promise<ResolvedEvent[] | undefined> {
    try {
      return await this.call(
        () => this.collect(stream, options, maxBytes),
        (error) => error instanceof NotLeaderError || error instanceof UnavailableError,
      );
    } catch (error) {
      if (error instanceof StreamNotFoundError) return undefined;
      throw storeUnavailable(error);
    }
  }

  private async collect(
    stream: string,
    options: ReadStreamOptions,
    maxBytes: number,
  ): Promise<ResolvedEvent[]> {
    const reading = this.client.readStream(stream, { ...this.options, ...options });
    const records: ResolvedEvent[] = [];
    let room = maxBytes;
    try {
      await this.unlessSilent(
        (heard) =>
          new Promise((resolve, reject) => {
            reading.on('error', reject).on('end', () => resolve(undefined));
            reading.on('data', (record) => {
              if (room <= 0) return;
              records.push(record);
              heard();
              room -= bytesOf(record);
              if (room <= 0) reading.cancel().then(resolve, reject);
            });
          }),
      );
      return records;
    } catch (error) {
      if (!(error instanceof StreamNotFoundError)) reading.cancel().catch(() => undefined);
      throw error;
    }
  }

  /** After some errors the client drops its channel, and a second try reaches the leader or the restarted node. */
  private async call<T>(attempt: () => Promise<T>, worthRepeating: (error: unknown) => boolean): Promise<T> {
    for (let repeated = false; ; repeated = true) {
      // The client throws out of reach if it drops the channel among the microtasks that start a call.
      await nextTurn();
      if (this.closed) throw new Error('the connection is closed');
      try {
        return await attempt();
      } catch (error) {
        if (repeated || !worthRepeating(error)) throw error;
      }
    }
  }

  /** The client gives no deadline to a read, nor to finding the leader. */
  private unlessSilent<T>(work: (heard: () => void) => Promise<T>): Promise<T> {
    const { deadlineMs } = this.address;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`no answer within ${deadlineMs} ms`)), deadlineMs);
      void Promise.resolve()
        .then(() => work(() => timer.refresh()))
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }
}

/** In the stream that was read, which for a resolved link is not that of its event. */
export function revisionOf({ link, event }: ResolvedEvent): number {
  return Number((link ?? event)?.revision);
}

function bytesOf({ event }: ResolvedEvent): number {
  return ArrayBuffer.isView(event?.data) ? event.data.byteLength : 0;
}

function incomplete(stream: string): Error {
  return storeUnavailable(
    `records of ${stream} are missing. The read was cut short, or the stream truncated`,
  );
}
