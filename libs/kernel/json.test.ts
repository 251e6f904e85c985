import fc from 'fast-check';
import { canonicalJson, isRecord } from './json';
import { Money } from './money';

/** Stored idempotency keys hold hashes of this text. */
const asFirstStored = (value: unknown) =>
  JSON.stringify(value, (_key, member) =>
    isRecord(member)
      ? Object.fromEntries(Object.entries(member).sort(([a], [b]) => (a < b ? -1 : 1)))
      : member,
  );

test('canonical JSON stays the text that it always was', () => {
  const key = fc.constantFrom(
    'b',
    'a',
    '10',
    '9',
    '-1',
    '__proto__',
    'toJSON',
    'constructor',
    '😀',
    '\uffff',
  );
  const leaf = fc.constantFrom<unknown>(undefined, null, 1.5, 'x', Money.of(1, 'PLN'), new Date(0));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.array(fc.tuple(key, tie('value')), { maxLength: 5 }).map(Object.fromEntries),
    ),
  }));
  fc.assert(
    fc.property(value, (one) => canonicalJson(one) === asFirstStored(one)),
    { seed: 1, numRuns: 500 },
  );
});
