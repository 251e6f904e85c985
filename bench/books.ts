import { call, caughtUp, openAccount, sendAll, transfer } from './api';
import { compare } from './compare';
import {
  bytesOnDisk,
  DAYBOOK,
  peakMegabytes,
  run,
  scratchFolder,
  type Server,
  startDaybook,
} from './processes';
import { announce, printTable, whole } from './table';
import { ACCOUNTS, transferAmong, WORKLOADS } from './workloads';
import { rateUnder } from './wrk';

const TYPES = ['ASSET', 'LIABILITY', 'EQUITY', 'REVENUE', 'EXPENSE'];
const BUSY = 'account-0';
const TRANSFERS_PER_ORDER = 5;
const EVENTS_PER_TRANSFER = 3;
const [START_MS, END_MS] = [Date.parse('2023-01-01'), Date.parse('2025-01-01')];
const HALFWAY = '2024-01-01T12:34:56.789Z';

interface Book {
  readonly server: Server;
  /** Halfway through the busy account's entries. */
  readonly cursor: string;
  /** What was measured while it was made, by title. */
  readonly figures: Readonly<Record<string, string>>;
}

const REQUESTS: Readonly<Record<string, (book: Book) => Promise<unknown>>> = {
  'A transfer': ({ server }) => call(server, '/transfers', transferAmong(ACCOUNTS).body),
  'The current balance': ({ server }) => call(server, `/accounts/${BUSY}/balance`),
  'The balance as of halfway': ({ server }) => call(server, `/accounts/${BUSY}/balance?asOf=${HALFWAY}`),
  'A page of 100 entries, from halfway': ({ server, cursor }) =>
    call(server, `/entries?accountId=${BUSY}&cursor=${cursor}`),
  "A month's income statement": ({ server }) =>
    call(server, '/reports/income-statement?currency=PLN&from=2024-03-01&to=2024-04-01'),
  'A balance sheet at a month end': ({ server }) =>
    call(server, '/reports/balance-sheet?currency=PLN&to=2024-04-01'),
  "One order's transactions, by metadata": ({ server }) =>
    call(server, '/transactions?metadata.order=order-77'),
};

/** Two years of transfers to the busy account, each with its order's id as metadata. Returns the halfway cursor. */
async function fill(server: Server, transfers: number): Promise<string> {
  await sendAll(server, ACCOUNTS, (index) => openAccount(`account-${index}`, TYPES[index % TYPES.length]));
  let posted = 0;
  const postHalf = async (): Promise<void> => {
    await sendAll(server, transfers / 2, () => {
      const { command, body } = transfer(`account-${1 + (posted % (ACCOUNTS - 1))}`, BUSY);
      const appliesAt = new Date(START_MS + ((END_MS - START_MS) * posted) / transfers);
      const metadata = { order: `order-${Math.floor(posted++ / TRANSFERS_PER_ORDER)}` };
      return { command, body: { ...body, appliesAt, metadata } };
    });
    await caughtUp(server);
  };
  await postHalf();
  const latest = await call(server, `/entries?accountId=${BUSY}&newestFirst=true&limit=1`);
  await postHalf();
  return (JSON.parse(latest) as { next: string }).next;
}

async function bookOf(transfers: number): Promise<Book> {
  announce(`posting ${whole(transfers)} transfers`);
  const data = scratchFolder();
  const filling = await startDaybook(data);
  const cursor = await fill(filling, transfers);
  const fillingMegabytes = peakMegabytes(filling);
  await filling.stop();
  const { log, views } = bytesOnDisk(data);

  announce('replaying them');
  const started = performance.now();
  await run(process.execPath, [DAYBOOK, 'replay', '--data', data]);
  const replaySeconds = (performance.now() - started) / 1000;

  const server = await startDaybook(data);
  const figures = {
    'Bytes a transfer: log + read models': `${whole(log / transfers)} + ${whole(views / transfers)}`,
    'Replay, events a second': whole((transfers * EVENTS_PER_TRANSFER) / replaySeconds),
    'Ready in': `${server.secondsToReady.toFixed(2)} s`,
    'Peak memory, filling': `${whole(fillingMegabytes)} MB`,
  };
  return { server, cursor, figures };
}

async function figuresUnderLoad({ server, figures }: Book, seconds: number): Promise<Book['figures']> {
  const { perSecond } = await rateUnder(WORKLOADS.transfers, server, seconds);
  const megabytes = peakMegabytes(server);
  await server.stop();
  return {
    ...figures,
    'Peak memory, serving': `${whole(megabytes)} MB`,
    'Transfers a second': whole(perSecond),
  };
}

/** A book of this many transfers, beside one of a tenth of them. */
export async function measureBooks(transfers: number, loadSeconds: number): Promise<void> {
  const books = [await bookOf(transfers / 10), await bookOf(transfers)] as const;
  const sizes = [whole(transfers / 10), whole(transfers)];
  const rows: string[][] = [];
  for (const [title, request] of Object.entries(REQUESTS)) rows.push(await compare(title, books, request));
  printTable(['Request', ...sizes, 'Ratio'], rows);

  const [small, large] = [
    await figuresUnderLoad(books[0], loadSeconds),
    await figuresUnderLoad(books[1], loadSeconds),
  ];
  printTable(
    ['Transfers stored', ...sizes],
    Object.entries(small).map(([title, figure]) => [title, figure, large[title] ?? '']),
  );
}
