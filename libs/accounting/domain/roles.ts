import { type Aggregate, type Instant, SortedMap } from '@daybook/kernel';
import type { Role, RoleClaim, RoleEvent } from './events';
import { NEVER } from './upcoming';

type RoleKey = readonly [role: Role, holder: string];

/** What relies on posting to one account, and until when. An account with a role cannot be taken under control. */
export type Roles = SortedMap<RoleKey, Instant>;

export const roleKey = ({ role, holder = '' }: RoleClaim): RoleKey => [role, holder];

export const Roles: Aggregate<Roles, RoleEvent> = {
  category: 'roles',
  initial: SortedMap.of(),
  evolve: (roles, { type, data }) =>
    type === 'RoleTaken' ? roles.with(roleKey(data), data.expiresAt ?? NEVER) : roles.without(roleKey(data)),
  weigh: (roles) => 1 + roles.size,
  snapshot: {
    version: 1,
    toRows: (roles) => roles.entries(),
    fromRows: (rows) => SortedMap.of(rows as [RoleKey, Instant][]),
    withRows: (roles, rows) => roles.withAll(rows as [RoleKey, Instant][]),
  },
};

export function roleAt(roles: Roles, now: Instant): Role | undefined {
  for (const [[role], until] of roles.entries()) if (until > now) return role;
  return undefined;
}
