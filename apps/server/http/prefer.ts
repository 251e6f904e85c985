import type { FastifyRequest } from 'fastify';

export const RETURN_MINIMAL = 'return=minimal';

/** Each preference of the header, with its parameters. A quoted value may hold commas. */
const PREFERENCES = /(?:[^,"]|"(?:[^"\\]|\\.)*")+/g;
const RETURN = /^\s*return\s*=\s*"?([\w-]*)"?\s*(?:;|$)/i;

/** By RFC 7240: the first `return` counts, and what is not understood is ignored. */
export function prefersMinimal({ headers }: FastifyRequest): boolean {
  for (const preference of headers.prefer?.toString().match(PREFERENCES) ?? []) {
    const [, value] = RETURN.exec(preference) ?? [];
    if (value !== undefined) return value.toLowerCase() === 'minimal';
  }
  return false;
}
