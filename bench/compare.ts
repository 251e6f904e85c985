import { median } from './table';

const WARM_UP_REQUESTS = 500;
const TIMED_REQUESTS = 1000;
export const REQUESTS_TO_EACH = WARM_UP_REQUESTS + TIMED_REQUESTS;

/** Median times of one request at a time. The books take turns, so that the machine's moods fall on both. */
export async function compare<B>(
  title: string,
  books: readonly B[],
  request: (book: B) => Promise<unknown>,
): Promise<string[]> {
  const samples = books.map((): number[] => []);
  for (let round = -WARM_UP_REQUESTS; round < TIMED_REQUESTS; round++) {
    for (const [index, book] of books.entries()) {
      const started = performance.now();
      await request(book);
      if (round >= 0) samples[index]?.push(performance.now() - started);
    }
  }
  const [small = NaN, large = NaN] = samples.map(median);
  return [title, `${small.toFixed(2)} ms`, `${large.toFixed(2)} ms`, `${(large / small).toFixed(2)}×`];
}
