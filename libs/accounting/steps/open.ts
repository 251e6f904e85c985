import type { Session } from '@daybook/contract';
import { Decimal, formatDecimal, type JsonObject, present, type Result } from '@daybook/kernel';
import { Account, decideOpening } from '../domain/account';
import { checkCompensationAccount } from '../domain/compensation';
import type { AccountType } from '../domain/events';
import { accountingEvents } from '../domain/streams';
import { loadAccount } from './load';
import { takeRole } from './roles';

/** What is asked of a new account. */
export interface AccountRequest {
  readonly id?: string;
  readonly name: string;
  readonly type: AccountType;
  readonly currency: string;
  readonly minBalance?: Decimal;
  readonly maxBalance?: Decimal;
  readonly openItems?: boolean;
  readonly compensationAccountId?: string;
  readonly metadata?: JsonObject;
  readonly group?: string;
}

/** Returns the ids. An account may name any of the others as its compensation account. */
export async function openAccounts(
  session: Session,
  bodies: readonly AccountRequest[],
): Promise<Result<string[]>> {
  const ids: string[] = [];
  for (const body of bodies) {
    const id = await open(session, body);
    if (!id.ok) return id;
    ids.push(id.value);
  }
  for (const id of ids) {
    const account = present(await session.load(Account, id), 'the new account');
    const { compensationAccountId } = account.terms;
    if (compensationAccountId === null) continue;
    const checked = (await loadAccount(session, compensationAccountId)).flatMap((compensation) =>
      checkCompensationAccount(account, compensation),
    );
    if (!checked.ok) return checked;
  }
  const accountIds = bodies.flatMap(({ compensationAccountId }) => compensationAccountId ?? []);
  return (await takeRole(session, { role: 'COMPENSATION', accountIds })).map(() => ids);
}

async function open(session: Session, body: AccountRequest): Promise<Result<string>> {
  const {
    name,
    type,
    currency,
    minBalance,
    maxBalance,
    openItems = false,
    compensationAccountId = null,
    metadata = {},
    group = null,
  } = body;
  const id = await session.claimId(Account, body.id);
  const events = id.flatMap((accountId) =>
    decideOpening({
      accountId,
      name,
      type,
      currency,
      minBalance: minBalance ? formatDecimal(minBalance) : null,
      maxBalance: maxBalance ? formatDecimal(maxBalance) : null,
      openItems: openItems || compensationAccountId !== null,
      compensationAccountId,
      metadata,
      group,
    }),
  );
  if (!events.ok) return events;
  await session.record(accountingEvents, events.value);
  return id;
}
