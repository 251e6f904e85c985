import {
  type Contender,
  distant,
  embedded,
  ledger,
  medusa,
  onPostgres,
  type Peer,
  type Start,
} from './contenders';
import { withPostgres } from './peers/postgres';
import { announce, median, printTable, whole } from './table';
import { ACCOUNTS, WORKLOADS } from './workloads';
import type { Rate } from './wrk';

const ROUNDS = 5;

type Row = readonly [title: string, daybook: Start<Rate>, peer?: Peer];

const { transfers, hotPair, batches, orders, locks, prices } = WORKLOADS;
const [wideLedger, hotLedger] = [ledger(ACCOUNTS), ledger(2)];

/** By the name of their part. */
export const RATES = {
  transfers: [
    ['One transfer a request', embedded(transfers), wideLedger],
    ['Transfers in atomic batches of 500', embedded(batches), wideLedger],
    ['One transfer a request, on a hot pair', embedded(hotPair), hotLedger],
  ],
  orders: [['A till order of three lines', embedded(orders)]],
  postgres: [
    ['On PostgreSQL: one transfer a request', onPostgres(transfers), wideLedger],
    ['On PostgreSQL: the same on a hot pair', onPostgres(hotPair), hotLedger],
    ['On PostgreSQL, 5 ms away: one transfer a request', distant(onPostgres(transfers), 5)],
  ],
  locks: [['One lock a request', embedded(locks), medusa('locks')]],
  prices: [['A two-tier price', embedded(prices), medusa('prices')]],
} satisfies Record<string, Row[]>;

/** Contenders that take turns, so that the machine's moods fall on all of them. */
class Turns {
  private readonly entered = new Map<Start<unknown>, { contender: Contender<unknown>; samples: unknown[] }>();

  constructor(private readonly postgresUrl: string) {}

  /** The list that its samples will be added to. One that is entered twice runs once. */
  async enter<Sample>(start: Start<Sample>): Promise<readonly Sample[]> {
    const entry = this.entered.get(start) ?? { contender: await start(this.postgresUrl), samples: [] };
    this.entered.set(start, entry);
    return entry.samples as Sample[];
  }

  async run(seconds: number): Promise<void> {
    for (let round = 0; round <= ROUNDS; round++) {
      announce(round === 0 ? 'warming up' : `round ${round} of ${ROUNDS}`);
      for (const { contender, samples } of this.entered.values()) {
        const sample = await contender.run(seconds);
        if (round > 0) samples.push(sample);
      }
    }
    for (const { contender } of this.entered.values()) await contender.stop?.();
  }
}

function withRange(middle: number, values: readonly number[], shown: (value: number) => string): string {
  return `${shown(middle)} (${shown(Math.min(...values))}–${shown(Math.max(...values))})`;
}

const rateCell = (rates: readonly number[]): string => withRange(median(rates), rates, whole);

/** The ratio of the medians, and the range of the rounds' own ratios. */
function ratioCell(ours: readonly number[], theirs: readonly number[]): string {
  const ratios = ours.map((rate, round) => rate / (theirs[round] ?? NaN));
  return withRange(median(ours) / median(theirs), ratios, (ratio) => ratio.toFixed(ratio < 10 ? 2 : 0));
}

export function measureRates(rows: readonly Row[], seconds: number): Promise<void> {
  return withPostgres(async (url) => {
    const turns = new Turns(url);
    const results = [];
    for (const [title, daybook, peer] of rows) {
      announce(`setting up: ${title}`);
      const theirs = peer && { name: peer.name, rates: await turns.enter(peer.start) };
      results.push({ title, theirs, samples: await turns.enter(daybook) });
    }
    await turns.run(seconds);

    printTable(
      ['Work', 'A second', 'Peer, a second', 'Times the peer'],
      results.map(({ title, theirs, samples }) => {
        const ours = samples.map(({ perSecond }) => perSecond);
        const beside = theirs
          ? [`${theirs.name}: ${rateCell(theirs.rates)}`, ratioCell(ours, theirs.rates)]
          : ['', ''];
        return [title, rateCell(ours), ...beside];
      }),
    );
    printTable(
      ['Work', 'p50 ms', 'p99 ms', 'CPU µs, main thread', 'CPU µs, all threads'],
      results.map(({ title, samples }) => {
        const middle = (figure: keyof Rate): number => median(samples.map((sample) => sample[figure]));
        return [
          title,
          middle('p50').toFixed(1),
          middle('p99').toFixed(1),
          whole(middle('mainThread')),
          whole(middle('allThreads')),
        ];
      }),
    );
  });
}
