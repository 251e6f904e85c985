// Daybook and its peers, each set up once and then run again and again.
import { randomUUID } from 'node:crypto';
import { call } from './api';
import { MEDUSA_VERSION, startMedusa } from './peers/medusa';
import { Ledger } from './peers/postgres';
import { scratchFolder, startDaybook } from './processes';
import { startProxy } from './tcp-proxy';
import type { Workload } from './workloads';
import { type Rate, rateUnder } from './wrk';

const PEER_CLIENTS = [8, 32];

export interface Contender<Sample> {
  run(seconds: number): Promise<Sample>;
  stop?(): Promise<void> | void;
}

/** Takes the URL of the one PostgreSQL that all share. */
export type Start<Sample> = (postgresUrl: string) => Promise<Contender<Sample>>;

export interface Peer {
  readonly name: string;
  /** Its samples are operations a second. */
  readonly start: Start<number>;
}

async function daybook(workload: Workload, settings?: Record<string, string>): Promise<Contender<Rate>> {
  const server = await startDaybook(scratchFolder(), settings);
  await call(server, '/commands', { commands: workload.setUp });
  return { run: (seconds) => rateUnder(workload, server, seconds), stop: () => server.stop() };
}

export function embedded(workload: Workload): Start<Rate> {
  return () => daybook(workload);
}

export function onPostgres(workload: Workload): Start<Rate> {
  return (url) => daybook(workload, { DAYBOOK_POSTGRES_URL: url, DAYBOOK_BOOK: randomUUID() });
}

/** With this much added to each round trip to PostgreSQL. */
export function distant(start: Start<Rate>, addedMs: number): Start<Rate> {
  return async (url) => {
    const proxy = await startProxy(url, addedMs);
    const contender = await start(proxy.url);
    const stop = async (): Promise<void> => {
      await contender.stop?.();
      proxy.close();
    };
    return { ...contender, stop };
  };
}

export function ledger(accounts: number): Peer {
  return { name: 'Ledger', start: async (url) => atItsBest(await Ledger.create(url, accounts)) };
}

export function medusa(work: 'locks' | 'prices'): Peer {
  const start: Start<number> = async (url) => {
    const peer = await startMedusa(url, work);
    return { ...atItsBest(peer), stop: () => peer.stop() };
  };
  return { name: `Medusa ${MEDUSA_VERSION}`, start };
}

/** A peer spends half of its turn, rounded up, with few clients and half with many, and the better rate counts. */
function atItsBest(peer: Pick<Ledger, 'perSecond'>): Contender<number> {
  return {
    async run(seconds) {
      let best = 0;
      for (const clients of PEER_CLIENTS)
        best = Math.max(best, await peer.perSecond(clients, Math.ceil(seconds / 2)));
      return best;
    },
  };
}
