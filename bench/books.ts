import { call, caughtUp, pln, sendAll } from './api';
import { compare } from './compare';
import { type Server, startDaybook } from './processes';
import { announce, printTable, whole } from './table';

const TYPES = ['ASSET', 'LIABILITY', 'EQUITY', 'REVENUE', 'EXPENSE'];
const ACCOUNTS = 50;
const TRANSACTIONS_PER_ORDER = 5;
const [START_MS, END_MS] = [Date.parse('2023-01-01'), Date.parse('2025-01-01')];

/** Two years of transfers among 50 accounts, each with the id of its order as metadata. */
async function bookOf(transactions: number): Promise<{ readonly server: Server }> {
  announce(`posting ${whole(transactions)} transfers with metadata`);
  const server = await startDaybook();
  await sendAll(server, ACCOUNTS, (index) => ({
    command: 'OpenAccount',
    body: { id: `a${index}`, name: `Account ${index}`, type: TYPES[index % TYPES.length], currency: 'PLN' },
  }));
  await sendAll(server, transactions, (index) => ({
    command: 'Transfer',
    body: {
      from: `a${index % ACCOUNTS}`,
      to: `a${(index * 7 + 3) % ACCOUNTS}`,
      amount: pln('12.34'),
      appliesAt: new Date(START_MS + ((END_MS - START_MS) * index) / transactions),
      metadata: { order: `order-${Math.floor(index / TRANSACTIONS_PER_ORDER)}` },
    },
  }));
  await caughtUp(server);
  return { server };
}

/** Statements and a search, in a book of so many transactions and in one of a tenth of that. */
export async function measureBooks(transactions: number): Promise<void> {
  const books = [await bookOf(transactions / 10), await bookOf(transactions)];
  const paths = {
    "A month's income statement": '/reports/income-statement?currency=PLN&from=2024-03-01&to=2024-04-01',
    'A balance sheet at a month end': '/reports/balance-sheet?currency=PLN&to=2024-04-01',
    "One order's transactions, by metadata": '/transactions?metadata.order=order-77',
  };
  const rows: string[][] = [];
  for (const [title, path] of Object.entries(paths))
    rows.push(await compare(title, books, ({ server }) => call(server, path)));
  printTable(['Request', `${whole(transactions / 10)} transactions`, whole(transactions), 'Ratio'], rows);
  for (const { server } of books) await server.stop();
}
