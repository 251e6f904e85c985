import type { AccountView } from '@daybook/accounting';
import { quoted } from '@daybook/kernel';
import type { Row } from '../read/row';
import { accountsIn, lookUp } from './look-up';
import { append, type Job } from './plan';
import type { Account } from './posting';

const keyOf = (text: string): string => text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');

/** The book's accounts that a file names. */
export class Chart {
  private constructor(
    readonly accounts: Map<string, Account>,
    /** By each other way to call them. Empty if the file names all by their ids. */
    private readonly namesakes: ReadonlyMap<string, readonly AccountView[]>,
    private readonly takesNames: boolean,
  ) {}

  static async of(names: ReadonlySet<string>, { api, options }: Job): Promise<Chart> {
    const accounts = await lookUp(accountsIn(api), names);
    const wanted = new Set([...names].filter((name) => !accounts.has(name)).map(keyOf));
    const namesakes = new Map<string, AccountView[]>();
    if (wanted.size > 0) {
      for await (const account of api.all(api.client.listAccounts)) {
        const { id, name } = account;
        const keys = [id, name, `${id} ${name}`, `${id} - ${name}`, `${name} (${id})`, id.replace(/^0+/, '')];
        for (const key of new Set(keys.map(keyOf))) if (wanted.has(key)) append(namesakes, key, account);
      }
    }
    return new Chart(accounts, namesakes, options.accountsByName === true);
  }

  /** Undefined, with a fault in the row, unless the text means exactly one account. */
  find<Field extends string>(row: Row<Field>, text: string): Account | undefined {
    const exact = this.accounts.get(text);
    if (exact) return exact;
    const meant = this.namesakes.get(keyOf(text)) ?? [];
    const [only, other] = meant;
    if (only && !other && this.takesNames) {
      this.accounts.set(only.id, only);
      return only;
    }
    const ids = meant.slice(0, 5).map(({ id }) => quoted(id));
    const hint = other
      ? `. Several are called that, with the ids ${ids.join(', ')}`
      : only && `. The one called that has the id ${quoted(only.id)}: write that, or pass --accounts-by-name`;
    row.fault(`there is no account ${quoted(text)}${hint ?? ''}`);
    return undefined;
  }
}
