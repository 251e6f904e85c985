import { checkControl, checkPeriod, type TransactionView } from '@daybook/accounting';
import { type Instant, instantAt, quoted } from '@daybook/kernel';
import { type Api, found } from '../api';
import { withoutLapsedEnds } from './lapsed';
import { Limits, withLimitsLifted } from './limits';
import { accountsIn, entriesIn, lookUp, transactionsIn } from './look-up';
import type { Job, Plan, Step } from './plan';
import { type Account, legsOf, moveAlike, type Posting } from './posting';
import { compensationCommand, postingCommand } from './posting-commands';
import { Settlements } from './settlements';

type Posted = ReadonlyMap<string, TransactionView>;

/** The book's transactions that have the postings' ids, or that they reverse. */
export function findPosted(api: Api, postings: readonly Posting[]): Promise<Posted> {
  const ids = postings.flatMap(({ id, reverses }) => (reverses === undefined ? id : [id, reverses]));
  return lookUp(transactionsIn(api), ids);
}

/** Checks balanced postings against the book and against each other, and makes steps of the new ones. */
export async function planPostings(
  given: readonly Posting[],
  knownAccounts: ReadonlyMap<string, Account>,
  posted: Posted,
  { api, faults, notes, pace }: Job,
): Promise<Plan> {
  const now = instantAt(Date.now());
  const { postings, changed } = withoutLapsedEnds(given, knownAccounts, posted, now);
  const added = postings.slice(given.length);
  const addedBefore = await findPosted(api, added);
  const fresh = postings.filter(({ id }) => !posted.has(id) && !addedBefore.has(id));
  const targetIds = fresh.flatMap(({ legs }) => legs.flatMap(({ appliedTo }) => appliedTo ?? []));
  const entries = await lookUp(entriesIn(api), targetIds);
  const counterparts = [...added.flatMap(({ legs }) => legs), ...entries.values()]
    .map(({ accountId }) => accountId)
    .filter((id) => !knownAccounts.has(id));
  const accounts = new Map<string, Account>([
    ...(await lookUp(accountsIn(api), counterparts)),
    ...knownAccounts,
  ]);

  for (const posting of given) {
    const view = posted.get(posting.id);
    if (view && !isSame(posting, view)) {
      faults.add(posting.row, `the book has a different transaction with the id ${quoted(posting.id)}`);
    }
  }
  const inBook = { transactions: posted.values(), entries: entries.values() };
  const settlements = new Settlements(fresh, accounts, inBook, now);
  const limits = new Limits(accounts, now);
  const periods = fresh.length > 0 ? await found(api.client.getPeriods()) : undefined;

  const steps = await pace.map('Checking against the book', fresh, (posting): Step => {
    const isCompensation = settlements.isCompensation(posting);
    const command = isCompensation ? compensationCommand(posting) : postingCommand(posting, accounts);
    const breaches = limits.post(posting).filter(() => !isCompensation);
    // Whether a reversal passes a limit depends on when its original applies, which the book judges.
    const binding = posting.isHistory || posting.reverses ? [] : breaches.map(({ message }) => message);
    const barred = barsTo(posting, accounts, periods?.closedUntil ?? null, now);
    for (const message of [...barred, ...settlements.post(posting), ...binding])
      faults.add(posting.row, message);
    const commands = posting.isHistory ? withLimitsLifted(command, breaches) : [command];
    return { row: posting.row, makes: ['transaction'], commands };
  });

  const lifted = steps.filter(({ commands }) => commands.length > 1).length;
  if (lifted > 0)
    notes.tell(`Exported transactions that go past a present limit, and are posted all the same: ${lifted}.`);
  if (changed > 0)
    notes.tell(`Expired entries that later rows settle, whose validTo moves to their metadata: ${changed}.`);
  return { steps, alreadyThere: postings.length - fresh.length };
}

function barsTo(
  { legs, reverses, occurredAt, appliesAt = occurredAt }: Posting,
  accounts: ReadonlyMap<string, Account>,
  closedUntil: Instant | null,
  now: Instant,
): string[] {
  const checks = [
    // A reversal may apply later than its row says.
    checkPeriod(reverses === undefined ? closedUntil : null, appliesAt ?? now),
    ...legs.map(({ accountId }) => checkControl('account', accountId, accounts.get(accountId)?.controller)),
  ];
  return checks.flatMap((check) => (check.ok ? [] : check.error.detail));
}

function isSame({ type, occurredAt, appliesAt, reverses, legs }: Posting, view: TransactionView): boolean {
  return (
    (reverses === undefined ? type === view.type : reverses === view.reverses) &&
    (occurredAt ?? view.occurredAt) === view.occurredAt &&
    // A reversal applies no earlier than its original, whatever its row says.
    (reverses !== undefined || (appliesAt ?? view.appliesAt) === view.appliesAt) &&
    moveAlike(legs, legsOf(view))
  );
}
