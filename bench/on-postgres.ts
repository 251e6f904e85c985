import { randomUUID } from 'node:crypto';
import { call, caughtUp } from './api';
import { ledgerRate, withPostgres } from './peers/postgres';
import { DAYBOOK, startServer } from './processes';
import { announce, printTable, whole } from './table';
import { startProxy } from './tcp-proxy';
import { rateCells } from './throughput';
import { type Workload, WORKLOADS } from './workloads';
import { measure, type Rate } from './wrk';

const ADDED_MS = 5;

/** Each run gets a new server and an empty book. The clock runs until the read models have caught up. */
export async function keyedRateOnPostgres(url: string, workload: Workload, seconds: number): Promise<Rate> {
  const settings = { DAYBOOK_POSTGRES_URL: url, DAYBOOK_BOOK: randomUUID() };
  const server = await startServer([DAYBOOK, 'serve'], settings);
  try {
    await call(server, '/commands', { commands: workload.setUp });
    return await measure(server, { ...workload, keyed: true }, seconds, () => caughtUp(server));
  } finally {
    await server.stop();
  }
}

/** Daybook and the hand-written ledger on one PostgreSQL. */
export function compareOnPostgres(seconds: number): Promise<void> {
  return withPostgres(async (url) => {
    const comparisons = [
      ['Keyed transfers, 50 accounts', WORKLOADS.transfers, 50, 0.5],
      ['The same on one hot pair', WORKLOADS.hotPair, 2, 1.5],
    ] as const;
    const rows: string[][] = [];
    for (const [title, workload, accounts, target] of comparisons) {
      announce(title);
      const peer = await ledgerRate(url, accounts, seconds);
      const rate = await keyedRateOnPostgres(url, workload, seconds);
      rows.push([
        title,
        ...rateCells(rate),
        whole(peer),
        `${(rate.perSecond / peer).toFixed(2)}×`,
        `${target}×`,
      ]);
    }
    const title = `Keyed transfers, ${ADDED_MS} ms added to each round trip`;
    announce(title);
    const proxy = await startProxy(url, ADDED_MS);
    const distant = await keyedRateOnPostgres(proxy.url, WORKLOADS.transfers, seconds).finally(() =>
      proxy.close(),
    );
    rows.push([title, ...rateCells(distant), '', '', '1,000 a second']);
    printTable(
      ['On PostgreSQL', 'A second', 'p50 ms', 'p99 ms', 'Ledger, a second', 'Ratio', 'Target'],
      rows,
    );
  });
}
