import { simulate } from './simulation';

test('under faults, every answer and the final views agree with the model', async () => {
  const runs = [];
  for (let seed = 1; seed <= 6; seed++) runs.push(await simulate(seed));
  expect([...new Set(runs.flatMap(({ faults }) => Object.keys(faults)))].sort()).toEqual([
    'crash',
    'failed append',
    'failed read',
    'long delay',
    'long stream',
    'unanswered append',
  ]);
  for (const { attempts } of runs) expect(attempts.map(({ gist }) => gist)).toContain('#3');
  const codes = runs
    .flatMap(({ attempts }) => attempts.map(({ gist }) => gist))
    .filter((gist) => gist.includes('_'));
  expect(codes).toEqual(
    expect.arrayContaining([
      'BALANCE_LIMIT_EXCEEDED',
      'INSUFFICIENT_QUANTITY',
      'LOCK_NOT_ACTIVE',
      'NOT_REVERSIBLE',
      'ORDER_NOT_OPEN',
      'OUTCOME_UNKNOWN',
      'CONNECTION_LOST',
    ]),
  );
});

test('a seed replays its run exactly', async () => {
  expect(await simulate(99)).toEqual(await simulate(99));
});
