import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { call, caughtUp, openAccount, sendAll, transfer } from './api';
import { compare } from './compare';
import { DAYBOOK, run, scratchFolder, type Server, startDaybook } from './processes';
import { announce, printTable, whole } from './table';

const COUNTERPARTIES = 49;
const EVENTS_PER_TRANSFER = 3;

interface Book {
  readonly server: Server;
}

interface Ledger extends Book {
  readonly data: string;
  readonly transfers: number;
  /** An instant and a cursor halfway through the account's entries. */
  readonly halfway: string;
  readonly cursor: string;
  readonly peakMegabytes: number;
}

async function warehouseOf(serials: number): Promise<Book> {
  announce(`receiving ${whole(serials)} serials`);
  const server = await startDaybook();
  await call(server, '/inventory', { productId: 'laptop', trackingStrategy: 'SERIAL_NUMBER' });
  await sendAll(server, serials, (index) => ({
    command: 'CreateInstance',
    body: { productId: 'laptop', serialNumber: `SN-${index}` },
  }));
  await caughtUp(server);
  return { server };
}

/** Every transfer has one entry on the account `busy`. The server is started anew once they are stored. */
async function ledgerOf(transfers: number): Promise<Ledger> {
  announce(`posting ${whole(transfers)} transfers`);
  const data = scratchFolder();
  const filling = await startDaybook(data);
  await sendAll(filling, COUNTERPARTIES + 1, (index) =>
    openAccount(index === COUNTERPARTIES ? 'busy' : `other-${index}`),
  );
  const postHalf = async (): Promise<void> => {
    await sendAll(filling, transfers / 2, (index) => transfer(`other-${index % COUNTERPARTIES}`, 'busy'));
    await caughtUp(filling);
  };
  await postHalf();
  const latest = await call(filling, '/entries?accountId=busy&newestFirst=true&limit=1');
  const { items, next: cursor } = JSON.parse(latest) as { items: [{ appliesAt: string }]; next: string };
  await postHalf();
  const peakMegabytes = peakMegabytesOf(filling);
  await filling.stop();
  return {
    server: await startDaybook(data),
    data,
    transfers,
    halfway: items[0].appliesAt,
    cursor,
    peakMegabytes,
  };
}

function peakMegabytesOf({ process: { pid = 0 } }: Server): number {
  return (Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
}

async function measureLocks(): Promise<string[]> {
  const books = [await warehouseOf(10_000), await warehouseOf(100_000)];
  const lock = { productId: 'laptop', owner: 'order', quantity: 1 };
  const row = await compare('A lock, at 10,000 and 100,000 serials', books, ({ server }) =>
    call(server, '/locks', lock),
  );
  for (const { server } of books) await server.stop();
  return row;
}

async function costsOf({ server, data, transfers, peakMegabytes }: Ledger): Promise<string[]> {
  const servingMegabytes = peakMegabytesOf(server);
  await server.stop();
  const bytesEach = (file: string): string => whole(statSync(join(data, 'main', file)).size / transfers);
  const stored = `${bytesEach('log.sqlite')} + ${bytesEach('views.sqlite')}`;
  announce(`replaying ${whole(transfers)} transfers`);
  const started = performance.now();
  await run(process.execPath, [DAYBOOK, 'replay', '--data', data]);
  const eventsPerSecond = (transfers * EVENTS_PER_TRANSFER) / ((performance.now() - started) / 1000);
  return [
    whole(transfers),
    `${server.secondsToReady.toFixed(2)} s`,
    `${whole(servingMegabytes)} MB`,
    `${whole(peakMegabytes)} MB`,
    whole(eventsPerSecond),
    stored,
  ];
}

export async function measureGrowth(): Promise<void> {
  const rows = [await measureLocks()];
  const ledgers = [await ledgerOf(100_000), await ledgerOf(1_000_000)];
  const requests: [string, (ledger: Ledger) => Promise<unknown>][] = [
    [
      'A transfer, at 100,000 and 1,000,000 entries',
      ({ server }) => call(server, '/transfers', transfer('other-0', 'busy').body),
    ],
    ['The current balance', ({ server }) => call(server, '/accounts/busy/balance')],
    [
      'The balance as of halfway',
      ({ server, halfway }) => call(server, `/accounts/busy/balance?asOf=${halfway}`),
    ],
    [
      'A page of 100 entries, from halfway',
      ({ server, cursor }) => call(server, `/entries?accountId=busy&cursor=${cursor}`),
    ],
  ];
  for (const [title, request] of requests) rows.push(await compare(title, ledgers, request));
  printTable(['Request', 'One size', 'Ten times it', 'Ratio'], rows);

  const costs: string[][] = [];
  for (const ledger of ledgers) costs.push(await costsOf(ledger));
  printTable(
    [
      'Transfers stored',
      'Ready in',
      'Peak memory, serving',
      'Peak memory, filling',
      'Replay, events a second',
      'Bytes a transfer: log + read models',
    ],
    costs,
  );
}
