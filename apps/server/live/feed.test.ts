import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Feed } from './feed';

const HEAD = 10_000;

/** A feed over a made-up log, into a stream that nobody reads yet. */
function unreadFeed(heartbeatMs: number, events = eventsAfter) {
  const history = { eventPage: jest.fn(events) };
  const watcher = { now: async () => HEAD, next: () => sleep(1, HEAD) };
  const out = new PassThrough({ highWaterMark: 64 });
  return { history, out, feed: new Feed({ history, watcher, heartbeatMs }, out, () => true) };
}

async function eventsAfter({ after, limit }) {
  const events = Array.from({ length: Math.min(limit, HEAD - after) }, (_, index) => ({
    position: after + index + 1,
  }));
  return { events, isFull: events.length === limit };
}

test('a slow client holds back the reading of the log, and then misses nothing', async () => {
  const { feed, history, out } = unreadFeed(60_000);
  const running = feed.run({ limit: 1000 });
  await sleep(50);
  expect(history.eventPage).toHaveBeenCalledTimes(1);
  expect(out.writableLength).toBeLessThan(128);

  const ids = [...(await out.toArray()).join('').matchAll(/^id: (\d+)$/gm)].map(([, id]) => Number(id));
  expect(ids).toEqual(Array.from({ length: 1000 }, (_, index) => index + 1));
  await running;
});

test('a client that takes nothing is dropped', async () => {
  const { feed, out } = unreadFeed(5);
  await feed.run({});
  expect(out.destroyed).toBe(true);
});

test('ending a feed does not wait for a slow client', async () => {
  const { feed, out } = unreadFeed(3_600_000);
  const running = feed.run({});
  await sleep(10);
  feed.end();
  await running;
  expect(out.destroyed).toBe(true);
});

test('a log that cannot be read ends the stream', async () => {
  const { feed, out } = unreadFeed(60_000, () => Promise.reject(new Error('down')));
  await expect(feed.run({})).rejects.toThrow('down');
  expect(out.writableEnded).toBe(true);
});
