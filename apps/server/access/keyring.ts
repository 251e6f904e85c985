import { timingSafeEqual } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type Scope, SCOPES } from '@daybook/contract';
import { messageOf } from '@daybook/kernel';
import { Logger } from '@nestjs/common';
import { hashOf, parseKeys, SINGLE_KEY_ACTOR, type StoredKey, UnusableKeysFile } from './keys';

/** The longest that a revoked key goes on working. */
const REREAD_MS = 250;

export interface Caller {
  readonly actor: string;
  readonly scopes: readonly Scope[];
}

export interface KeySources {
  readonly apiKey?: string | undefined;
  readonly apiKeysFile?: string | undefined;
}

interface Entry {
  readonly hash: Buffer;
  readonly caller: Caller;
}

export function hasKeys({ apiKey, apiKeysFile }: KeySources): boolean {
  return apiKey !== undefined || apiKeysFile !== undefined;
}

/** The keys that are good now. Follows the keys file as it changes. */
export class Keyring {
  private readonly logger = new Logger('Access');
  private readonly file: string | undefined;
  private readonly single: readonly Entry[];
  private entries: readonly Entry[];
  private content: Buffer | undefined;
  private readAt = 0;

  /** Throws if the keys file is named and cannot be used. */
  constructor({ apiKey, apiKeysFile }: KeySources) {
    this.file = apiKeysFile;
    this.single =
      apiKey === undefined ? [] : [entryOf({ name: SINGLE_KEY_ACTOR, hash: hashOf(apiKey), scopes: SCOPES })];
    this.entries = this.single;
    if (apiKeysFile !== undefined) this.load(apiKeysFile);
  }

  callerWith(secret: string): Caller | undefined {
    const hash = Buffer.from(hashOf(secret));
    if (performance.now() - this.readAt > REREAD_MS) this.refresh();
    // An unknown key may have been made a moment ago.
    return this.find(hash) ?? (this.refresh() ? this.find(hash) : undefined);
  }

  /** Compares with every key, and each in full, so that the time taken says nothing about any of them. */
  private find(hash: Buffer): Caller | undefined {
    let found: Caller | undefined;
    for (const entry of this.entries) if (timingSafeEqual(entry.hash, hash)) found = entry.caller;
    return found;
  }

  /** True if there are new keys. A file that cannot be read grants nothing, as it may hold a revocation. */
  private refresh(): boolean {
    if (this.file === undefined) return false;
    try {
      const changed = this.load(this.file);
      if (changed) this.logger.log(`The keys have changed: ${this.entries.length} in use.`);
      return changed;
    } catch (error) {
      if (this.content) this.logger.error(`${messageOf(error)} Its keys are refused until it is mended.`);
      this.content = undefined;
      this.entries = this.single;
      return false;
    }
  }

  private load(file: string): boolean {
    this.readAt = performance.now();
    try {
      const content = readFileSync(file);
      if (this.content?.equals(content)) return false;
      this.entries = [...this.single, ...parseKeys(content).orThrow().map(entryOf)];
      this.content = content;
      return true;
    } catch (cause) {
      throw new UnusableKeysFile(file, cause);
    }
  }
}

function entryOf({ name, hash, scopes }: StoredKey): Entry {
  return { hash: Buffer.from(hash), caller: { actor: name, scopes } };
}
