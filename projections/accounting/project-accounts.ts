import { type AccountingEvent, type AccountTerms, isEntry, signedAmount } from '@daybook/accounting';
import { amountOfUnits, unitsOf } from '@daybook/kernel';
import type { Documents } from '../runner/documents';
import { searchTextOf } from '../runner/filters';
import type { Recorded } from '../runner/projection';
import { addToTally, agingTreeOf, EMPTY_TALLY, preloadTrees, type Tree, unitsIn } from './balance-tree';
import { type AccountDocument, accountMetadata, accounts, type Movement } from './collections';

/** Movements by account, in the order of the log. */
export class Movements extends Map<string, Movement[]> {
  add(accountId: string, movement: Movement): void {
    const movements = this.get(accountId);
    if (movements) movements.push(movement);
    else this.set(accountId, [movement]);
  }
}

export async function projectAccounts(
  events: readonly Recorded<AccountingEvent>[],
  documents: Documents,
): Promise<void> {
  const posted = new Movements();
  for (const event of events) {
    if (isEntry(event)) {
      posted.add(event.data.accountId, [event.data.appliesAt, signedAmount(event)]);
    } else if (event.type === 'AccountOpened') {
      const { position, data: terms } = event;
      const { accountId: id, type, currency } = terms;
      const empty = { version: 1, credits: '0', debits: '0', ...EMPTY_TALLY };
      documents.put(accounts, { id, position, type, currency, ...described(terms), ...empty });
      accountMetadata.set(documents, position, terms.metadata);
    } else if (event.type === 'AccountUpdated') {
      await documents.update(accounts, event.data.accountId, ({ position, terms, version }) => {
        accountMetadata.set(documents, position, event.data.metadata ?? terms.metadata, terms.metadata);
        return { ...described({ ...terms, ...event.data }), version: version + 1 };
      });
    } else if (event.type === 'AccountControlled') {
      const { accountId, controller } = event.data;
      await documents.update(accounts, accountId, ({ version }) => ({ controller, version: version + 1 }));
    }
  }
  await preload(documents, posted, (account) => account);
  for (const [accountId, movements] of posted) await addMovements(documents, accountId, movements);
}

export async function addToAging(documents: Documents, shifts: Movements): Promise<void> {
  await preload(documents, shifts, agingTreeOf);
  for (const [accountId, movements] of shifts) {
    const account = await documents.require(accounts, accountId);
    documents.put(accounts, {
      ...account,
      aging: await addToTally(documents, agingTreeOf(account), movements),
    });
  }
}

async function preload(
  documents: Documents,
  moved: Movements,
  treeOf: (account: AccountDocument) => Tree,
): Promise<void> {
  await documents.preload(accounts, moved.keys());
  const changes: [Tree, Movement[]][] = [];
  for (const [accountId, movements] of moved)
    changes.push([treeOf(await documents.require(accounts, accountId)), movements]);
  await preloadTrees(documents, changes);
}

function described(terms: AccountTerms): Pick<AccountDocument, 'terms' | 'group' | 'searchText'> {
  return { terms, group: terms.group ?? undefined, searchText: searchTextOf(terms.accountId, terms.name) };
}

async function addMovements(
  documents: Documents,
  accountId: string,
  movements: readonly Movement[],
): Promise<void> {
  const account = await documents.require(accounts, accountId);
  const tally = await addToTally(documents, account, movements);
  const credits =
    unitsIn(movements.filter(([, amount]) => !amount.startsWith('-'))) + unitsOf(account.credits);
  documents.put(accounts, {
    ...account,
    ...tally,
    version: account.version + movements.length,
    credits: amountOfUnits(credits),
    debits: amountOfUnits(credits - unitsOf(tally.balance)),
  });
}
