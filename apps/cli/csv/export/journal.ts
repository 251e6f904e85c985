import type { AccountType, AccountView, EntryView, TransactionView } from '@daybook/accounting';
import { own, present } from '@daybook/kernel';
import type { Api } from '../api';

/** Any space but a single plain one between words. Two in a row would end an account's name. */
const ODD_SPACE = /[^\S ]|\p{Cc}|^ | $|(?<= ) /u.source;
const SPECIAL_IN_NAME = new RegExp(`[%:;()[\\]]|${ODD_SPACE}`, 'gu');
const SPECIAL_IN_TAG = new RegExp(`[%,:]|${ODD_SPACE}`, 'gu');
const SPECIAL_IN_DESCRIPTION = new RegExp(`%(?=[\\dA-Fa-f]{2})|[;|]|${ODD_SPACE}`, 'gu');

/** The book in hledger's journal format, where debits are positive. */
export async function* exportJournal(api: Api): AsyncGenerator<string> {
  const types = new Map<string, AccountType>();
  const declare = ({ id, type, name, group }: AccountView): string => {
    types.set(id, type);
    const tag = group ? `, group:${escaped(group, SPECIAL_IN_TAG)}` : '';
    return `account ${accountName(type, id)}  ; ${escaped(name, SPECIAL_IN_NAME)}${tag}\n`;
  };
  // Without it, hledger may take the point in 1.000 KWD for a thousands separator.
  let heading = 'decimal-mark .\n\n';
  for await (const account of api.all(api.client.listAccounts)) {
    yield heading + declare(account);
    heading = '';
  }
  for await (const transaction of api.all(api.client.listTransactions)) {
    for (const { accountId } of transaction.entries) {
      if (types.has(accountId)) continue;
      yield `\n${declare((await api.client.getAccount({ accountId })).orThrow())}`;
    }
    const postings = transaction.entries.map((entry) =>
      postingLine(entry, present(types.get(entry.accountId), "the entry's account")),
    );
    yield `\n${firstLine(transaction)}${postings.join('')}`;
  }
}

function firstLine({ id, type, appliesAt, metadata }: TransactionView): string {
  const description = own(metadata, 'description');
  const texts = typeof description === 'string' && description !== '' ? [type, description] : [type];
  const title = texts.map((text) => escaped(text, SPECIAL_IN_DESCRIPTION)).join(' | ');
  return `${appliesAt.slice(0, 10)} (${escaped(id, SPECIAL_IN_NAME)}) ${title}\n`;
}

/** Parentheses make a posting virtual: like an off-balance entry, it needs no other side. */
function postingLine(
  { accountId, type: side, amount: { amount, currency } }: EntryView,
  type: AccountType,
): string {
  const name = accountName(type, accountId);
  // A currency of one's own has digits, which hledger would take for part of the amount.
  const commodity = /^[A-Z]+$/.test(currency) ? currency : `"${currency}"`;
  const signed = side === 'DEBIT' ? amount.slice(1) : `-${amount}`;
  return `    ${(type === 'OFF_BALANCE' ? `(${name})` : name).padEnd(36)}  ${signed.padStart(12)} ${commodity}\n`;
}

function accountName(type: AccountType, id: string): string {
  return `${type.toLowerCase()}:${escaped(id, SPECIAL_IN_NAME)}`;
}

/** The format has no escapes of its own. Percent-encoding keeps different ids different. */
function escaped(text: string, special: RegExp): string {
  return text.replace(special, (found) =>
    Buffer.from(found).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}
