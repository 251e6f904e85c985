import { type Scope, SCOPES } from '@daybook/contract';
import { quoted, SystemClock } from '@daybook/kernel';
import { hashOf, keyNameRule, newSecret, scopeRule } from '../../server/access/keys';
import { changeKeys, readKeys } from './keys-file';

/** Returns the secret, which is kept nowhere. */
export async function createKey(file: string, name: string, scopeList: string): Promise<string> {
  const named = keyNameRule.read(name);
  if (!named.ok)
    throw new Error(`The name ${typeof named.error === 'string' ? named.error : 'is malformed'}.`);
  const secret = newSecret();
  const key = { name, hash: hashOf(secret), scopes: scopesOf(scopeList), createdAt: new SystemClock().now() };
  await changeKeys(file, (keys) => {
    if (keys.some((other) => other.name === name)) throw new Error(`There is a key ${quoted(name)} already.`);
    return [...keys, key];
  });
  return secret;
}

export function revokeKey(file: string, name: string): Promise<void> {
  return changeKeys(file, (keys) => {
    if (!keys.some((key) => key.name === name)) throw new Error(`There is no key ${quoted(name)}.`);
    return keys.filter((key) => key.name !== name);
  });
}

export function listKeys(file: string): string {
  const keys = readKeys(file);
  if (keys.length === 0) return 'There are no keys.';
  const width = Math.max('NAME'.length, ...keys.map(({ name }) => name.length));
  const row = (name: string, created: string, scopes: string): string =>
    `${name.padEnd(width)}  ${created.padEnd(24)}  ${scopes}`;
  const rows = keys.map(({ name, createdAt = '', scopes }) =>
    row(name, createdAt, scopes.join(',') || 'none'),
  );
  return [row('NAME', 'CREATED', 'SCOPES'), ...rows].join('\n');
}

function scopesOf(list: string): readonly Scope[] {
  if (list === 'all') return SCOPES;
  if (list === 'none') return [];
  const scopes = list.split(',').map((text) => {
    const scope = scopeRule.read(text.trim());
    if (!scope.ok) throw new Error(`--scopes has ${quoted(text)}, which is not one of ${SCOPES.join(', ')}.`);
    return scope.value;
  });
  return [...new Set(scopes)];
}
