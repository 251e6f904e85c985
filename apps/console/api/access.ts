import type { Scope } from '@daybook/client';
import { createContext, use } from 'react';
import { Store } from '../ui/store';

export interface Access {
  readonly key: string | null;
  /** The server wants a key, and has not accepted this one. */
  readonly refused: boolean;
}

/** In session storage the key outlives a reload, but not its tab. */
const STORED_KEY = 'daybook.key';

export const access = new Store<Access>({ key: sessionStorage.getItem(STORED_KEY), refused: false });

export function setKey(key: string | null): void {
  if (key === null) sessionStorage.removeItem(STORED_KEY);
  else sessionStorage.setItem(STORED_KEY, key);
  access.set({ key, refused: false });
}

/** A late answer to an earlier key says nothing of the present one. */
export function noteRefusal(key: string | null): void {
  if (key !== access.get().key || access.get().refused) return;
  sessionStorage.removeItem(STORED_KEY);
  access.set({ key, refused: true });
}

export const GrantedScopes = createContext<readonly Scope[]>([]);

/** Tells whether the key has all of some scopes. */
export function useMay(): (...scopes: readonly Scope[]) => boolean {
  const granted = use(GrantedScopes);
  return (...scopes) => scopes.every((scope) => granted.includes(scope));
}
