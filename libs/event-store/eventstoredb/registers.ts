import { randomUUID } from 'node:crypto';
import { storeUnavailable } from '../errors';
import { type Connection, NO_REVISION, revisionOf } from './connection';
import { binaryRecord } from './records';

export const MAX_ATTEMPTS = 20;
const NO_DATA = new Uint8Array();

export interface Register<Value> {
  readonly revision: number;
  /** Undefined until the first write. */
  readonly value: Value | undefined;
  readonly data: Uint8Array;
}

export interface Positioned {
  readonly position: number;
}

/** Streams in which only the last record counts: a small JSON value, with or without bytes. */
export class Registers {
  constructor(private readonly connection: Connection) {}

  async read<Value>(stream: string): Promise<Register<Value>> {
    const [last] = await this.connection.newest(stream);
    if (!last?.event) return { revision: NO_REVISION, value: undefined, data: NO_DATA };
    const { metadata, data } = last.event;
    return { revision: revisionOf(last), value: metadata as Value, data: data as Uint8Array };
  }

  async positionIn(stream: string): Promise<number> {
    return (await this.read<Positioned>(stream)).value?.position ?? 0;
  }

  /** False if someone else has written since that revision was read. */
  async replace(
    stream: string,
    revision: number,
    value: object,
    data: Uint8Array = NO_DATA,
  ): Promise<boolean> {
    if (revision === NO_REVISION) await this.connection.keepOnlyLast(stream);
    return this.connection.append(stream, revision, [binaryRecord(randomUUID(), 'Set', data, value)]);
  }

  /** Writes the value unless one of a later position is there, however slow this writer is. */
  async advance(stream: string, value: Positioned, data?: Uint8Array): Promise<boolean> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const stored = await this.read<Positioned>(stream);
      if (stored.value && stored.value.position > value.position) return false;
      if (await this.replace(stream, stored.revision, value, data)) return true;
    }
    throw keptLosing(stream);
  }
}

export function keptLosing(stream: string): Error {
  return storeUnavailable(`other servers kept writing to ${stream} first`);
}
