import fc from 'fast-check';
import { instantAt, Timeline, Validity } from '.';

const end = fc.option(fc.nat(30).map(instantAt), { freq: 4 });
const validities = fc.record({ from: end, to: end }).filter(({ from, to }) => !from || !to || from < to);
const versionOf = (validity: Validity, index: number) => ({
  name: 'fee',
  version: index + 1,
  validity,
  applicability: null,
  calculator: 'fee',
  parameterMappings: {},
});

test('the valid version that starts latest is in force, and the newest of those, after a snapshot too', () => {
  const property = fc.property(fc.array(validities, { maxLength: 40, size: 'max' }), (all) => {
    const versions = all.map(versionOf);
    const timeline = Timeline.of(versions);
    const restored = Timeline.of([...timeline.versions()]);
    for (let ms = -1; ms <= 31; ms++) {
      const at = instantAt(ms);
      const valid = versions.filter(({ validity }) => Validity.isValidAt(validity, at));
      const latest = valid
        .map(({ validity }) => validity.from ?? '')
        .sort()
        .at(-1);
      const expected = valid.findLast(({ validity }) => (validity.from ?? '') === latest) ?? null;
      expect([timeline.at(at), restored.at(at)]).toEqual([expected, expected]);
      const changes = timeline.at(instantAt(ms + 1)) !== expected;
      expect(timeline.nextChangeAfter(at) === instantAt(ms + 1)).toBe(changes);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([1, -1])('a version reads no others, with thousands defined in the direction %p', (direction) => {
  let reads = 0;
  const versions = Array.from({ length: 20_000 }, (_, index) => ({
    version: index + 1,
    get validity() {
      reads++;
      return { from: instantAt(direction * index), to: null };
    },
  }));
  expect(Timeline.of(versions).at(instantAt(direction * 777))?.version).toBe(778);
  expect(reads).toBeLessThanOrEqual(3 * versions.length);
});

test('a version that is overruled for good is let go', () => {
  const timeline = Timeline.of(
    Array.from({ length: 100 }, (_, index) => versionOf(Validity.always(), index)),
  );
  expect([...timeline.versions()].map(({ version }) => version)).toEqual([100]);
  expect(timeline.size).toBe(1);
});
