// A place is a position, negated when the search descends, so that there is only one direction to think of.
import { conjunctsOf } from '@daybook/kernel';
import type { Collection, Document, Reader, Search } from '@daybook/read-store';
import { type Posting, postingId, type Span, spanOf } from './metadata-postings';
import type { Candidates } from './paging';

const MIN_POSTINGS = 4;
const MAX_POSTINGS = 1024;
/** What a round trip is reckoned at, in postings. */
const READ_COST = 32;
const COST_PER_ROUND = 4096;
const END = Number.MAX_SAFE_INTEGER;

/**
 * Walks the postings of all terms side by side, in the order of the search, a round of bounded work at a time.
 * Each term, and the search's own condition, skips to where the others are, so the work follows the rarest.
 */
export async function* withTerms<Doc extends Document>(
  postings: Collection<Posting>,
  terms: readonly string[],
  reader: Reader,
  collection: Collection<Doc>,
  search: Search<Doc>,
): AsyncGenerator<Candidates> {
  const sign = search.descending ? -1 : 1;
  const hasCondition = conjunctsOf(search.where ?? { all: [] }).length > 0;
  const walks = terms.map((term) => new Walk(reader, postings, term, sign));
  const cost = (): number => walks.reduce((sum, walk) => sum + walk.cost, 0);
  const seen = search.after?.[0] as number | undefined;
  let place = Math.max(seen === undefined ? -END : sign * seen + 1, sign > 0 ? 0 : -END);

  for (let wanted = search.limit; ;) {
    const positions: number[] = [];
    const from = place;
    for (const enough = cost() + COST_PER_ROUND; positions.length < wanted && cost() < enough;) {
      const start = place;
      for (const walk of walks) {
        const next = walk.known(place) ?? (await walk.read(place));
        if (next === undefined) {
          yield { positions, upTo: undefined };
          return;
        }
        place = next;
      }
      if (place === start) positions.push(sign * place++);
    }
    const upTo = sign * (place - 1);
    yield { positions, upTo };
    if (!hasCondition) continue;
    const [match] = await reader.find(collection, { ...search, after: [upTo], limit: 1 });
    if (!match) return;
    const next = sign * (Reflect.get(match, 'position') as number);
    // Where the condition skips further than a whole round came, most candidates are wasted on it.
    wanted = next - place > place - from ? 1 : Math.min(4 * wanted, search.limit);
    place = next;
  }
}

/** Goes through one term's postings. It reads more at a time while they are of use, and fewer while it skips. */
class Walk {
  cost = 0;
  private spans: readonly Span[] = [];
  private at = 0;
  private hits = 0;
  private isAll = false;

  constructor(
    private readonly reader: Reader,
    private readonly postings: Collection<Posting>,
    private readonly term: string,
    private readonly sign: number,
  ) {}

  /** The first place from this one on that has the term, if that has been read. */
  known(place: number): number | undefined {
    for (let span; (span = this.spans[this.at]); this.at++) {
      if (span[1] < place) continue;
      this.hits++;
      return Math.max(span[0], place);
    }
    return undefined;
  }

  /** The same from the store; undefined if there is none. */
  async read(place: number): Promise<number | undefined> {
    if (this.isAll || this.sign * place < 0) return undefined;
    const wanted = this.spans.length === 0 ? READ_COST : MIN_POSTINGS * this.hits;
    const limit = Math.min(Math.max(wanted, MIN_POSTINGS), MAX_POSTINGS);
    const { reader, postings, term } = this;
    const id = postingId(term, Math.abs(place));
    const onward = { where: { field: 'id', gte: id, lt: `${term}~` }, orderBy: ['id'] } as const;
    if (this.sign > 0) {
      this.spans = (await reader.find(postings, { ...onward, limit })).map(spanOf);
    } else {
      // A span is listed under its last position, so the one that holds the place may be listed beyond it.
      const around = place === -END ? [] : await reader.find(postings, { ...onward, limit: 1 });
      const where = { field: 'id', gt: term, lt: id };
      const before = await reader.find(postings, { where, orderBy: ['id'], descending: true, limit });
      this.spans = [...around, ...before].map(spanOf).map(([first, last]) => [-last, -first]);
    }
    this.isAll = this.spans.length < limit;
    this.cost += READ_COST + this.spans.length;
    this.at = this.hits = 0;
    return this.known(place);
  }
}
