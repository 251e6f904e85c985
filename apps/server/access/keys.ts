import { hash, randomBytes } from 'node:crypto';
import {
  BUILT_IN_ACTORS,
  Field,
  is,
  OptionalField,
  parseJson,
  readRequest,
  type Scope,
  SCOPES,
} from '@daybook/contract';
import { fail, type FieldError, type Instant, messageOf, ok, quoted, type Result } from '@daybook/kernel';

export const SECRET_PREFIX = 'dbk_';
/** The actor behind `DAYBOOK_API_KEY`. */
export const SINGLE_KEY_ACTOR = 'api-key';

const MAX_KEYS = 1000;
const RESERVED_NAMES: readonly string[] = [...Object.values(BUILT_IN_ACTORS), SINGLE_KEY_ACTOR];

export const keyNameRule = is.refined(is.id, (name) =>
  RESERVED_NAMES.includes(name.toLowerCase())
    ? fail(`must not be ${quoted(name)}, which is reserved`)
    : ok(name),
);

export const scopeRule = is.oneOf(SCOPES);

const hashRule = is.refined(is.text, (text) =>
  /^sha256:[0-9a-f]{64}$/.test(text) ? ok(text) : fail('must be "sha256:" and 64 lower-case hex digits'),
);

export class StoredKey {
  @Field(keyNameRule)
  readonly name!: string;

  @Field(hashRule)
  readonly hash!: string;

  @Field(is.listOf(scopeRule, { max: SCOPES.length }))
  readonly scopes!: readonly Scope[];

  @OptionalField(is.instant)
  readonly createdAt?: Instant;
}

class KeysDocument {
  @Field(is.listOf(is.object(StoredKey), { max: MAX_KEYS }))
  readonly keys!: readonly StoredKey[];

  static check({ keys }: KeysDocument): FieldError[] {
    return (['name', 'hash'] as const).flatMap((field) => {
      const values = keys.map((key) => key[field]);
      const repeated = values.findIndex((value, index) => values.indexOf(value) < index);
      return repeated < 0
        ? []
        : [{ field: `keys[${repeated}].${field}`, message: 'is that of an earlier key' }];
    });
  }
}

export class UnusableKeysFile extends Error {
  constructor(file: string, cause: unknown) {
    const reason = messageOf(cause).replace(/\.?$/, '.');
    super(`The keys file ${quoted(file)} (DAYBOOK_API_KEYS_FILE) cannot be used: ${reason}`, { cause });
  }
}

export function parseKeys(content: Uint8Array): Result<readonly StoredKey[], string> {
  const json = parseJson(content);
  // The parser's message quotes the content, which may be a secret that was put in the wrong place.
  if (!json.ok) return fail('it is not JSON.');
  const document = readRequest(KeysDocument, json.value);
  return document.ok ? ok(document.value.keys) : fail(document.error.detail);
}

export function formatKeys(keys: readonly StoredKey[]): Buffer {
  return Buffer.from(`${JSON.stringify({ keys }, null, 2)}\n`);
}

export function newSecret(): string {
  return SECRET_PREFIX + randomBytes(32).toString('base64url');
}

/** A fast hash is enough: a secret of 256 random bits cannot be guessed at any speed. */
export function hashOf(secret: string): string {
  return `sha256:${hash('sha256', secret)}`;
}
