// Which accounts are spoken for. The modules above say so here, and so need not know of each other.
import type { Session } from '@daybook/contract';
import { ok, quoted, refuse, type Result, streamName } from '@daybook/kernel';
import { Account, checkControl, heldAt } from '../domain/account';
import type { AccountTerms, RoleClaim } from '../domain/events';
import { roleAt, roleKey, Roles } from '../domain/roles';
import { accountingEvents } from '../domain/streams';
import { NEVER } from '../domain/upcoming';
import { loadAccount, loadUncontrolled } from './load';

const STEPS_PER_OPENING = 8;

/** Keeps the accounts from being taken under control. Taking a role again sets its end anew. */
export async function takeRole(session: Session, claim: RoleClaim): Promise<Result<undefined>> {
  const accountIds: string[] = [];
  for (const accountId of new Set(claim.accountIds)) {
    const account = await loadUncontrolled(session, accountId);
    if (!account.ok) return account;
    const until = (await session.load(Roles, accountId)).get(roleKey(claim));
    if (until !== (claim.expiresAt ?? NEVER)) accountIds.push(accountId);
  }
  if (accountIds.length > 0)
    await session.record(accountingEvents, [{ type: 'RoleTaken', data: { ...claim, accountIds } }]);
  return ok();
}

/** A role is over at its end, but is kept in memory until it is given up. */
export async function giveUpRole(session: Session, claim: RoleClaim): Promise<void> {
  const accountIds: string[] = [];
  for (const accountId of new Set(claim.accountIds))
    if ((await session.load(Roles, accountId)).has(roleKey(claim))) accountIds.push(accountId);
  if (accountIds.length > 0)
    await session.record(accountingEvents, [{ type: 'RoleGivenUp', data: { ...claim, accountIds } }]);
}

/** From now on only `controller` posts to the account. One that is in use is refused with `refusalCode`. */
export async function controlAccount(
  session: Session,
  accountId: string,
  controller: string,
  refusalCode: string,
): Promise<Result<undefined>> {
  const account = await loadAccount(session, accountId);
  if (!account.ok) return account;
  if (account.value.controller !== null)
    return checkControl('account', accountId, account.value.controller, controller);
  const use = await useOf(session, account.value);
  if (use !== undefined)
    return refuse(
      refusalCode,
      `The account ${quoted(accountId)} cannot be kept for ${controller}: it has ${use}.`,
    );
  await session.record(accountingEvents, [{ type: 'AccountControlled', data: { accountId, controller } }]);
  return ok();
}

async function useOf(session: Session, account: Account): Promise<string | undefined> {
  const { terms, posted } = account;
  if (!posted.DEBIT.isZero() || !posted.CREDIT.isZero()) return 'entries';
  if (!heldAt(account, session.now).isZero()) return 'holds';
  const role = roleAt(await session.load(Roles, terms.accountId), session.now);
  if (role) return `the role ${role}`;
  return terms.compensationAccountId !== null || (await compensatesInFormat1(session, terms))
    ? 'the role COMPENSATION'
    : undefined;
}

/** Format 1 recorded no roles. Its openings, which have no `group`, come first in the log and name only each other. */
async function compensatesInFormat1(session: Session, { accountId }: AccountTerms): Promise<boolean> {
  if (await isOpenedWithRoles(session, accountId)) return false;
  for await (const page of session.pastEvents({ type: 'AccountOpened' })) {
    session.budget.spend(page.length * STEPS_PER_OPENING);
    for (const { data } of page) {
      if ('group' in data) return false;
      if ((data as AccountTerms).compensationAccountId === accountId) return true;
    }
  }
  return false;
}

/** An opening that the log does not hold yet is one of this very moment. */
async function isOpenedWithRoles(session: Session, accountId: string): Promise<boolean> {
  for await (const [opening] of session.pastEvents({
    stream: streamName(Account, accountId),
    type: 'AccountOpened',
  }))
    if (opening) return 'group' in opening.data;
  return true;
}
