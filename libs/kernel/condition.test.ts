import { type Condition, matcherOf, parseCondition, satisfies } from '.';

const subject = {
  serial: '007',
  quantity: '9.0',
  total: { amount: '100.00', currency: 'EUR' },
  note: null,
  features: { gb: '9', size: 10, fragile: true, 'a.b': 'dot', face: '😀' },
};

test.each<[Condition, boolean]>([
  [{ field: 'features.gb', lt: 10 }, true],
  [{ field: 'features.gb', lt: '10' }, false],
  [{ field: 'serial', eq: '7' }, false],
  [{ field: 'serial', eq: 7 }, true],
  [{ field: 'quantity', lt: '10', in: ['9'] }, true],
  [{ field: 'total', gt: '99.5' }, true],
  [{ field: 'total', gte: { amount: '100', currency: 'EUR' } }, true],
  [{ field: 'total', gte: { amount: '1', currency: 'USD' } }, false],
  [{ field: 'features.size', gt: 5, lt: 10 }, false],
  [{ field: 'features.fragile', eq: true }, true],
  [{ field: 'features.a.b', eq: 'dot' }, true],
  [{ field: 'features.face', gt: '\uffff' }, true],
  [{ field: 'features.face', gt: 0 }, false],
  [{ not: { field: 'missing', eq: 'x' } }, true],
  [{ field: 'note', exists: false }, true],
  [{ field: 'features.constructor', exists: true }, false],
  [{ field: 'serial', in: [] }, false],
  [{ all: [] }, true],
  [{ any: [] }, false],
])('%j is %p', (condition, expected) => {
  expect(satisfies(subject, parseCondition(condition).orThrow())).toBe(expected);
});

const leaf = { field: 'a', eq: 1 };
const nested = (depth: number): object => (depth === 1 ? leaf : { not: nested(depth - 1) });

test('a condition may be 32 deep and have 1,000 nodes', () => {
  expect(
    [nested(32), { any: Array(999).fill(leaf) }].map((condition) => parseCondition(condition).ok),
  ).toEqual([true, true]);
});

test.each([
  [nested(33), /32 levels/],
  [{ any: Array(1000).fill(leaf) }, /1000 nodes/],
  [{ field: 'a' }, /one of eq/],
  [{ field: 'a', like: 'x' }, /unknown operator "like"/],
  [{ field: 'a', eq: { $ne: null } }, /may compare only/],
  [{ all: [], any: [] }, /exactly one/],
  [{ all: leaf }, /list/],
  [[], /objects/],
])('a malformed condition is refused with its cause (%#)', (condition, cause) => {
  expect(() => parseCondition(condition).orThrow()).toThrow(cause);
});

test('a field is read once a subject, and listed values cost no more than one', () => {
  let reads = 0;
  const counting = {
    get size() {
      return ++reads && 500;
    },
  };
  const sizes = Array.from({ length: 999 }, (_, n) => n);
  const ranges = matcherOf({ all: sizes.map((n) => ({ field: 'size', gt: -n })) });
  expect([ranges.matches(counting), reads, ranges.matches({ size: -1 })]).toEqual([true, 1, false]);
  const listed = matcherOf({ any: sizes.map((eq) => ({ field: 'size', eq })) });
  expect([listed.cost, listed.matches({ size: '998.0' }), listed.matches({ size: 999 })]).toEqual([
    1,
    true,
    false,
  ]);
  expect(ranges.cost).toBeGreaterThan(30);
});
