import type { IncomingHttpHeaders } from 'node:http';
import { BUILT_IN_ACTORS, SCOPES } from '@daybook/contract';
import { ok, present, quoted, refuse, type Result } from '@daybook/kernel';
import type { FastifyRequest } from 'fastify';
import { type Caller, hasKeys, Keyring, type KeySources } from './keyring';
import { foreignHeader } from './loopback';
import { isPublic } from './public-routes';

declare module 'fastify' {
  interface FastifyRequest {
    /** Undefined on a public route that was asked without a good key. */
    caller: Caller | undefined;
  }
}

const ANYONE_LOCAL = ok<Caller>({ actor: BUILT_IN_ACTORS.anonymous, scopes: SCOPES });

/** Decides who is calling. What a caller may do is left to the gateways, which know each operation's scopes. */
export class Gate {
  private readonly keyring: Keyring | undefined;

  constructor(sources: KeySources) {
    this.keyring = hasKeys(sources) ? new Keyring(sources) : undefined;
  }

  /** Goes by the route that was matched and not by the URL, which can spell one route in many ways. */
  admit(request: FastifyRequest): Result<Caller | undefined> {
    const caller = this.identify(request.headers);
    if (caller.ok || !this.keyring) return caller;
    const reads = request.method === 'GET' || request.method === 'HEAD';
    return reads && isPublic(request.routeOptions.url ?? '') ? ok(undefined) : caller;
  }

  identify(headers: IncomingHttpHeaders): Result<Caller> {
    return this.keyring ? keyHolder(this.keyring, headers) : localCaller(headers);
  }
}

export function callerOf(request: FastifyRequest): Caller {
  return present(request.caller, 'the caller of a closed route');
}

function keyHolder(keyring: Keyring, { authorization = '' }: IncomingHttpHeaders): Result<Caller> {
  const secret = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  if (secret === undefined)
    return refuse('UNAUTHENTICATED', 'Send an API key as "Authorization: Bearer <key>".');
  const caller = keyring.callerWith(secret);
  return caller ? ok(caller) : refuse('UNAUTHENTICATED', 'The API key is unknown or has been revoked.');
}

function localCaller({ host, origin }: IncomingHttpHeaders): Result<Caller> {
  const header = foreignHeader(host, origin);
  if (header === undefined) return ANYONE_LOCAL;
  const value = quoted((header === 'Host' ? host : origin) ?? '');
  return refuse(
    'FORBIDDEN',
    `The ${header} ${value} is foreign. A server without API keys serves its own machine only.`,
  );
}
