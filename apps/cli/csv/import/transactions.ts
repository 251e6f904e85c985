import { MAX_ENTRIES } from '@daybook/accounting';
import { type JsonObject, quoted } from '@daybook/kernel';
import { beyond } from '../metadata';
import type { Pair, Source } from '../read/reading';
import { readRows } from '../read/table';
import { carried, carriersOf } from './carrying';
import { idMaker, type Importer, type Job } from './plan';
import { findPosted, planPostings } from './plan-postings';
import { type Account, imbalanceOf, type Posting } from './posting';
import { isStatement, statementLayout } from './statement-rows';
import { type Line, readLines, SHARED_FIELDS } from './transaction-lines';
import { type TransactionRow, TRANSACTIONS } from './transaction-rows';

type Accounts = ReadonlyMap<string, Account>;
type Group = [Line, ...Line[]];

export const transactionImporter: Importer = {
  async plan(source, job) {
    const { api, options, pace } = job;
    const { lines, accounts } = await readLines(await rowsOf(source, job), job);
    const isDated = lines.some(({ row }) => hasDate(row));
    const makeId = idMaker(options.label);
    const postings = await pace.map(
      'Checking transactions',
      await groupsOf(lines, accounts, job),
      (group) => {
        checkDate(group, isDated);
        return postingOf(group, accounts, makeId);
      },
    );
    const posted = await findPosted(api, postings);

    const ofStock = lines.filter(({ row }) => row.has('accountController'));
    const stockRows = new Map(
      ofStock.flatMap(({ row, legs }) => legs.map(({ accountId }) => [accountId, row.number])),
    );
    const moved = postings.map((posting) => carried(posting, stockRows, posted.get(posting.id)));
    const isCarried = moved.some((posting, index) => posting !== postings[index]);
    const carriers = isCarried ? [...(await carriersOf(stockRows, job)).values()] : [];
    for (const { account } of carriers) {
      accounts.set(account.id, account);
      job.notes.tell(
        `The history of a stock account goes to ${quoted(account.id)}, which importing the instances brings to zero.`,
      );
    }
    const { steps, alreadyThere } = await planPostings(moved, accounts, posted, job);
    return { steps: [...carriers.flatMap(({ opening }) => opening ?? []), ...steps], alreadyThere };
  },
};

function rowsOf(source: Source, job: Job): Promise<TransactionRow[]> {
  const { options } = job;
  if (!isStatement(options)) return readRows(source, TRANSACTIONS, job);
  const sides = Object.entries({ accountId: options.account, counterAccountId: options.counterAccount });
  const defaults = sides.flatMap(([field, id]): Pair[] => (id === undefined ? [] : [[field, id]]));
  return readRows(source, statementLayout(options), {
    ...job,
    options: { ...options, default: [...(options.default ?? []), ...defaults] },
  });
}

function hasDate(row: TransactionRow): boolean {
  return row.has('occurredAt') || row.has('appliesAt');
}

function checkDate(group: Group, isFileDated: boolean): void {
  const [{ row }] = group;
  if (group.some((line) => hasDate(line.row)) || group.every(({ legs }) => legs.length === 0)) return;
  if (isFileDated) row.fault('the date is missing, though other rows have one');
  else
    row.warnOnce(
      'undated',
      'is dated now, like every row here. --map "COLUMN=date" or --default date=DATE gives a date',
    );
}

/** Rows with one id are a transaction. An entry without an id goes on with the one above until that balances. */
async function groupsOf(lines: readonly Line[], accounts: Accounts, { pace }: Job): Promise<Group[]> {
  const groups: Group[] = [];
  const named = new Map<string, Group>();
  const isOpen = (group: Group): boolean =>
    group.length <= MAX_ENTRIES &&
    imbalanceOf(
      group.flatMap(({ legs }) => legs),
      accounts,
    ) !== undefined;
  const continues = (line: Line, group: Group): boolean =>
    !line.isTransfer &&
    !group[0].isTransfer &&
    (line.occurredAt ?? group[0].occurredAt) === group[0].occurredAt &&
    (isOpen(group) || (isHeaded(group[0]) && !isHeaded(line)));

  let previous: Group | undefined;
  await pace.each('Checking transactions', lines, (line) => {
    let group = line.id === undefined ? previous : named.get(line.id);
    if (group && line.id === undefined) {
      if (!continues(line, group)) group = undefined;
      else if (line.legs.length > 0 && hasDate(group[0].row) && !isOpen(group) && group.length > 1)
        line.row.warn(
          'joined',
          `has no date, and joins the transaction of row ${group[0].row.number}, which balances without it`,
        );
    } else if (
      group &&
      (line.isTransfer ||
        group[0].isTransfer ||
        (group !== previous &&
          !isOpen(group) &&
          line.legs.length > 0 &&
          group.some(({ legs }) => legs.length > 0)))
    ) {
      // Joining them would silently double a transaction that was pasted twice.
      const first = group[0].row;
      if (!first.isFaulty) line.row.fault(`the id ${quoted(line.id ?? '')} is also in row ${first.number}`);
    }
    if (group) group.push(line);
    else groups.push((group = [line]));
    if (line.id !== undefined) named.set(line.id, group);
    previous = group;
  });
  return groups;
}

/** Journals often give the id and the date only on a transaction's first row. */
function isHeaded({ id, occurredAt, appliesAt }: Line): boolean {
  return (id ?? occurredAt ?? appliesAt) !== undefined;
}

/** Undefined if it is at fault, or moves nothing. */
function postingOf(
  group: Group,
  accounts: Accounts,
  makeId: (content: object) => string,
): Posting | undefined {
  const [{ row, id, isTransfer, isHistory, statementOf }] = group;
  const shared: Pick<Line, (typeof SHARED_FIELDS)[number]> = {};
  for (const field of SHARED_FIELDS) {
    const [first, ...others] = group.filter((line) => line[field] !== undefined);
    Object.assign(shared, { [field]: first?.[field] });
    others
      .find((line) => line[field] !== first?.[field])
      ?.row.fault(`${field} differs from that in row ${first?.row.number ?? 0}, of the same transaction`);
  }
  if (group.some((line) => line.row.isFaulty)) return undefined;

  // The first row speaks for the transaction; what another says differently belongs to its own entry.
  const { metadata } = group[0];
  const legs = group.flatMap((line) =>
    line.legs.map((leg) => ({
      ...leg,
      metadata: orNone({ ...beyond(metadata, line.metadata), ...leg.metadata }),
    })),
  );
  const imbalance = imbalanceOf(legs, accounts);
  const name = `the transaction${id === undefined ? '' : ` ${quoted(id)}`}`;
  if (legs.length > MAX_ENTRIES) row.fault(`${name} has more than ${MAX_ENTRIES} entries`);
  else if (imbalance) row.fault(`${name} is unbalanced: ${imbalance}`);
  if (row.isFaulty || legs.length === 0) return undefined;

  const type = shared.type ?? (shared.reverses ? 'REVERSAL' : isTransfer ? 'TRANSFER' : 'IMPORT');
  const content = { ...shared, type, metadata: orNone(metadata), legs };
  // A statement's row stays the same row when it is given another counter account.
  const written = legs
    .filter(({ accountId }) => accountId === (statementOf ?? accountId))
    .map((leg) => ({ ...leg, amount: leg.amount.toFixed() }));
  return { ...content, row: row.number, id: id ?? makeId({ ...content, legs: written }), isHistory };
}

function orNone(metadata: JsonObject): JsonObject | undefined {
  return Object.keys(metadata).length > 0 ? metadata : undefined;
}
