import type { AccountView } from '@daybook/accounting';
import { Decimal, moneyJson, quoted } from '@daybook/kernel';
import { readRows } from '../read/table';
import { type AccountLine, ACCOUNTS, readAccount, type Terms } from './account-rows';
import { Signs } from './amounts';
import { accountsIn, byId, lookUp } from './look-up';
import { openingPostings } from './opening-balances';
import { idMaker, type Importer, type Job, neededFirst, type Step, uniqueBy } from './plan';
import { findPosted, planPostings } from './plan-postings';
import { type Account, imbalanceOf } from './posting';

const COMPARED = [
  'name',
  'type',
  'currency',
  'minBalance',
  'maxBalance',
  'compensationAccountId',
  'group',
] as const;

export const accountImporter: Importer = {
  async plan(source, job) {
    const { api, options, faults, notes, pace } = job;
    const rows = await readRows(source, ACCOUNTS, job);
    const makeId = idMaker(options.label);
    const signs = new Signs(rows, 'initialBalance', options);
    const read = await pace.map('Checking rows', rows, (row) => readAccount(row, makeId, signs, job));
    const lines = [...uniqueBy(read, byId, ({ id }) => `the id ${quoted(id)}`, faults).values()];
    const inBook = await lookUp(accountsIn(api), lines.map(byId));
    const accounts = new Map<string, Account>([
      ...lines.map(({ id, terms }) => [id, { ...terms, ...unused(terms) }] as const),
      ...inBook,
    ]);

    // Checks across rows would only echo the fault of a row that is left out.
    const isWhole = lines.length === rows.length;
    for (const { row, id, terms } of lines) {
      const view = inBook.get(id);
      const fault = view && differenceOf(terms, view);
      if (fault) faults.add(row, fault);
    }
    const fresh = lines.filter(({ id }) => !inBook.has(id));
    const balances = isWhole ? await planBalances(lines, accounts, inBook, job) : [];
    if (rows.some((row) => row.has('currentBalance')))
      notes.tell('currentBalance is not imported: the balances come with the transactions.');
    return {
      steps: [...openingSteps(fresh, isWhole), ...balances],
      alreadyThere: lines.length - fresh.length,
    };
  },
};

function unused({ currency }: Terms): Omit<Account, keyof Terms> {
  return { balance: moneyJson('0', currency), held: moneyJson('0', currency), controller: null };
}

function needsOf({ compensationAccountId }: Terms): string[] {
  return compensationAccountId === null ? [] : [compensationAccountId];
}

function differenceOf(terms: Terms, view: AccountView): string | undefined {
  const field = COMPARED.find((one) => (terms[one] ?? null) !== null && terms[one] !== view[one]);
  return (
    field && `the book has the account ${quoted(view.id)} with the ${field} ${JSON.stringify(view[field])}`
  );
}

function openingSteps(lines: readonly AccountLine[], isWhole: boolean): Step[] {
  const { ordered, circular } = neededFirst(lines, ({ terms }) => needsOf(terms));
  const steps = new Map<string, Step>();
  const neededBy = (some: readonly AccountLine[]): Step[] | undefined => {
    const ids = some.flatMap(({ terms }) => needsOf(terms));
    return ids.length > 0 && !isWhole ? undefined : ids.flatMap((id) => steps.get(id) ?? []);
  };
  for (const line of ordered) {
    const commands = [{ command: 'OpenAccount', body: line.terms }];
    steps.set(line.id, { row: line.row, makes: ['account'], commands, needs: neededBy([line]) });
  }
  if (!circular[0]) return [...steps.values()];
  // Accounts that compensate each other can only be opened together.
  const commands = [{ command: 'OpenAccounts', body: { accounts: circular.map(({ terms }) => terms) } }];
  const makes = circular.map(() => 'account');
  return [...steps.values(), { row: circular[0].row, makes, commands, needs: neededBy(circular) }];
}

async function planBalances(
  lines: readonly AccountLine[],
  accounts: ReadonlyMap<string, Account>,
  inBook: ReadonlyMap<string, AccountView>,
  job: Job,
): Promise<readonly Step[]> {
  const { api, faults } = job;
  const funded = lines.filter(({ initialBalance }) => !initialBalance.isZero());
  const legs = funded.map(({ id, initialBalance }) => ({ accountId: id, amount: initialBalance }));
  const imbalance = imbalanceOf(legs, accounts);
  if (imbalance) {
    const advice =
      'Debits and credits need opposite signs, or a column each, and an equity account can take the difference';
    faults.add(funded[0]?.row ?? 0, `the initial balances are unbalanced: ${imbalance}. ${advice}`);
    return [];
  }
  const [dated, ...others] = funded.filter(({ appliesAt }) => appliesAt);
  const odd = others.find(({ appliesAt }) => appliesAt !== dated?.appliesAt);
  if (odd) faults.add(odd.row, `initial balances share one date, and row ${dated?.row ?? 0} has another`);

  const openings = funded.map(({ row, terms, initialBalance }) => ({ row, terms, amount: initialBalance }));
  const postings = openingPostings(openings, dated?.appliesAt);
  const posted = await findPosted(api, postings);
  const opened = new Set(
    [...posted.values()].flatMap(({ entries }) => entries.map(({ accountId }) => accountId)),
  );
  for (const { row, id } of funded) {
    const view = inBook.get(id);
    // Otherwise a file that was edited after its import would add its balances a second time.
    if (view && !opened.has(id) && !new Decimal(view.credits.amount).plus(view.debits.amount).isZero()) {
      faults.add(row, `the account ${quoted(id)} has entries already, so it takes no initial balance`);
    }
  }
  return (await planPostings(postings, accounts, posted, job)).steps;
}
