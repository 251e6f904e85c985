import { CompensateLapsedEntries, ExpireHold } from '@daybook/accounting';
import { CommandGateway } from '@daybook/engine';
import { Decimal, ManualClock, minorDigits, Money, sumOf } from '@daybook/kernel';
import fc from 'fast-check';
import { openBook } from '../support/book';
import { LedgerModel, type Leg, type ModelAccount, sum } from './ledger-model';

const ACCOUNTS: Record<string, ModelAccount> = {
  bank: { currency: 'PLN' },
  capped: { currency: 'PLN', type: 'REVENUE', min: -20, max: 30 },
  owed: { currency: 'PLN', type: 'EXPENSE', openItems: true },
  bonus: { currency: 'PLN', type: 'LIABILITY', min: -10, openItems: true, compensation: 'bank' },
  memo: { currency: 'PLN', type: 'OFF_BALANCE', offBalance: true },
  points: { currency: 'PTS/0', min: -25 },
  pointsPool: { currency: 'PTS/0' },
  dinar: { currency: 'KWD', openItems: true },
  dinarBank: { currency: 'KWD' },
};
const IDS = Object.keys(ACCOUNTS);
const ZLOTY = ['bank', 'capped', 'owed', 'owed', 'bonus', 'bonus'];

const day = (n: number) => new Date(Date.UTC(2024, 5, 1 + n)).toISOString();
const dayOrNone = (n?: number) => (n === undefined ? undefined : day(n));
const money = (units: number, account: string) => {
  const { currency } = ACCOUNTS[account];
  return Money.of(new Decimal(units).dividedBy(10 ** minorDigits(currency)), currency).toJSON();
};

const sometimes = <T>(arbitrary: fc.Arbitrary<T>, oneIn: number) =>
  fc.tuple(fc.nat(oneIn - 1), arbitrary).map(([draw, value]) => (draw === 1 ? value : undefined));
const side = fc.record({
  validFor: sometimes(fc.integer({ min: -2, max: 12 }), 2),
  validIn: sometimes(fc.integer({ min: -1, max: 4 }), 4),
  target: sometimes(fc.nat(), 6),
  allocate: sometimes(fc.constantFrom('FIFO' as const, 'LIFO' as const), 6),
});
const pair = fc.record({
  accounts: fc.oneof(
    { weight: 8, arbitrary: fc.tuple(fc.constantFrom(...ZLOTY), fc.constantFrom(...ZLOTY)) },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        ['points', 'pointsPool'],
        ['pointsPool', 'points'],
        ['dinar', 'dinarBank'],
        ['dinarBank', 'dinar'],
      ),
    },
    { weight: 1, arbitrary: fc.constantFrom(['memo', 'memo'], ['memo', 'bank']) },
  ),
  amount: fc.integer({ min: 1, max: 20 }),
  sides: fc.tuple(side, side),
});
const offset = fc.constantFrom(0, 0, 0, -40, -3, 2, 9);
const limited = fc.constantFrom('capped', 'bonus');
const part = sometimes(fc.integer({ min: 1, max: 8 }), 2);
const lasting = fc.constantFrom(0, 1, 1, 3, 9, 40);
const command = fc.oneof(
  {
    weight: 2,
    arbitrary: fc.record({
      hold: limited,
      amount: fc.integer({ min: 1, max: 12 }),
      lasting: fc.option(lasting),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.oneof(
      fc.record({ ofHold: fc.nat(2), part, to: fc.constantFrom(...ZLOTY), keepRest: fc.boolean() }),
      fc.record({ ofHold: fc.nat(2), part }),
      fc.record({ ofHold: fc.nat(2), lasting }),
    ),
  },
  { weight: 1, arbitrary: fc.record({ close: fc.constantFrom(-50, -45, -10, 0, 2), reopens: fc.boolean() }) },
  { weight: 9, arbitrary: fc.record({ pairs: fc.array(pair, { minLength: 1, maxLength: 2 }), offset }) },
  {
    weight: 3,
    arbitrary: fc.record({
      reverse: fc.constantFrom(0, 0, 0, 1, 2, 3, 5),
      offset: fc.oneof(offset, fc.constant(12)),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      compensate: fc.nat(),
      against: fc.constantFrom('bank', 'bank', 'capped', undefined),
    }),
  },
  { weight: 1, arbitrary: fc.record({ days: fc.constantFrom(1, 3, 8, 35) }) },
);

/** With `leftAlone`, no command picks what the bonus wallet's entries settle. */
async function run(commands, leftAlone: boolean, seen: Set<string>) {
  const clock = new ManualClock(day(0));
  const { api, app, close } = await openBook({ clock });
  const model = new LedgerModel(ACCOUNTS);
  const accounts = Object.entries(ACCOUNTS).map(
    ([id, { currency, type = 'ASSET', min, max, openItems, compensation }]) => {
      const [minBalance, maxBalance] = [min, max].map((limit) => limit && money(limit, id).amount);
      return {
        id,
        name: id,
        currency,
        type,
        minBalance,
        maxBalance,
        openItems,
        compensationAccountId: compensation,
      };
    },
  );
  await api.post('/accounts/bulk', { accounts });
  let stored = [];
  let filed;
  const closedTotals = () => api.get(`/reports/balance-sheet?currency=PLN&to=${day(model.closedUntil)}`);
  const viewOf = (entry) => stored[model.entries.indexOf(entry)];

  for (const next of commands) {
    const appliesAt = model.now + (next.offset ?? 0);
    const check = async (path: string, body: object, predict: () => string) => {
      const outcome = await api.outcome('POST', path, body);
      expect(outcome).toBe(predict());
      seen.add(outcome);
    };
    if (next.days) clock.set(day((model.now += next.days)));
    else if (next.hold) {
      const until = model.now + (next.lasting ?? Infinity);
      const expiresAt = next.lasting === null ? undefined : day(until);
      const body = {
        id: `h${model.holds.length}`,
        accountId: next.hold,
        amount: money(next.amount, next.hold),
        expiresAt,
      };
      await check('/holds', body, () => model.hold(next.hold, next.amount, until));
    } else if (next.ofHold !== undefined) {
      const number = model.holds.length - 1 - next.ofHold;
      const [hold, path] = [model.holds[number], `/holds/h${number}`];
      if (!hold) continue;
      const { to, keepRest, part, lasting } = next;
      const amount = part && money(part, hold.account);
      if (lasting !== undefined)
        await check(`${path}/extend`, { expiresAt: day(model.now + lasting) }, () =>
          model.extend(hold, model.now + lasting),
        );
      else
        await check(`${path}/${to ? 'capture' : 'release'}`, { to, amount, keepRest }, () =>
          model.take(hold, part, to, keepRest),
        );
    } else if (next.close !== undefined) {
      if (filed) expect(await closedTotals()).toEqual(filed);
      const until = model.now + next.close;
      const body = { until: day(until), reason: next.reopens ? 'A late invoice' : undefined };
      await check(`/periods/${next.reopens ? 'reopen' : 'close'}`, body, () =>
        model.setClosed(until, next.reopens),
      );
      if (model.closedUntil > -Infinity) filed = await closedTotals();
    } else if (next.pairs) {
      const legs: Leg[] = next.pairs.flatMap(({ accounts: ids, amount, sides }) =>
        sides.map(({ validFor, validIn, target, allocate }, index) => {
          const picked = target === undefined ? undefined : model.entries[target % model.entries.length];
          const mayPick = !leftAlone || ![ids[index], picked?.account].includes('bonus');
          const appliedTo = mayPick ? picked : undefined;
          const validTo = validFor === undefined ? undefined : appliesAt + validFor;
          return {
            account: ids[index],
            amount: index ? amount : -amount,
            validFrom: validIn < (validFor ?? Infinity) ? appliesAt + validIn : undefined,
            validTo,
            appliedTo,
            allocate: appliedTo || !mayPick ? undefined : allocate,
          };
        }),
      );
      const entries = legs.map(({ account, amount, validFrom, validTo, appliedTo, allocate }) => ({
        accountId: account,
        type: amount < 0 ? 'DEBIT' : 'CREDIT',
        amount: money(Math.abs(amount), account),
        validity: { from: dayOrNone(validFrom), to: dayOrNone(validTo) },
        appliedTo: viewOf(appliedTo)?.id,
        allocate,
      }));
      await check('/transactions', { type: 'test', appliesAt: day(appliesAt), entries }, () =>
        model.post(legs, appliesAt),
      );
    } else if (model.transactions > 0 && next.reverse !== undefined) {
      const number = Math.max(0, model.transactions - 1 - next.reverse);
      const { transactionId } = viewOf(model.entries.find(({ transaction }) => transaction === number));
      await check(`/transactions/${transactionId}/reverse`, { appliesAt: day(appliesAt) }, () =>
        model.reverse(number, appliesAt),
      );
      await checkRoom(api, model);
    } else if (model.transactions > 0) {
      const entry = model.entries[next.compensate % model.entries.length];
      await check(`/entries/${viewOf(entry).id}/compensate`, { compensationAccountId: next.against }, () =>
        model.compensate(entry, next.against),
      );
    }
    // The scheduler does the same, at a moment that the model could not foresee.
    (await app.get(CommandGateway).execute(CompensateLapsedEntries, { accountId: 'bonus' })).orThrow();
    model.compensateLapsed('bonus');
    if (stored.length === model.entries.length) continue;
    stored = await api.all('/entries?limit=1000');
    if (leftAlone) {
      // Spent money never lapses: the wallet holds no credit that could expire while it has a debt to settle.
      const open = stored.filter(
        ({ accountId, remaining }) => accountId === 'bonus' && remaining.amount !== '0.00',
      );
      if (!stored.some(({ reverses }) => reverses))
        expect(new Set(open.map(({ type }) => type)).size).toBeLessThan(2);
    }
  }

  if (filed) expect(await closedTotals()).toEqual(filed);
  await checkHolds(api, model);
  for (const number of model.holds.keys())
    (await app.get(CommandGateway).execute(ExpireHold, { holdId: `h${number}` })).orThrow();
  await checkHolds(api, model);

  stored = await api.all('/entries?limit=1000');
  expect(stored).toMatchObject(
    model.entries.map((entry) => ({
      accountId: entry.account,
      amount: money(entry.amount, entry.account),
      appliesAt: day(entry.appliesAt),
      appliedTo: viewOf(entry.appliedTo)?.id ?? null,
      remaining: money(model.remaining(entry), entry.account),
    })),
  );
  for (const { amount, remaining } of stored) {
    expect(
      new Decimal(remaining.amount).clamp(0, new Decimal(amount.amount).abs()).equals(remaining.amount),
    ).toBe(true);
  }
  await checkReports(api, model);
  await close();
}

/** The shortfall of an amount far too large tells exactly how the limits count the account. */
async function checkRoom(api, model: LedgerModel) {
  const { min, max } = ACCOUNTS.capped;
  const far = 100_000;
  const counted = (direction: number) => model.counted(model.entries, 'capped', direction);
  for (const [from, to, shortfall] of [
    ['capped', 'bank', min - (counted(-1) - model.held('capped') - far)],
    ['bank', 'capped', counted(1) + far - max],
  ] as const) {
    const { body } = await api.call('POST', '/transfers', { from, to, amount: money(far, 'bank') });
    expect(body.shortfall).toEqual(money(shortfall, 'bank'));
  }
}

async function checkHolds(api, model: LedgerModel) {
  const views = model.holds.map((hold, number) => ({
    id: `h${number}`,
    status: model.statusOf(hold),
    captured: money(hold.captured, hold.account),
    remaining: money(model.leftOf(hold), hold.account),
  }));
  for (const status of ['ACTIVE', 'CAPTURED', 'RELEASED', 'EXPIRED'])
    expect(await api.all(`/holds?status=${status}`)).toMatchObject(
      views.filter((view) => view.status === status),
    );
  for (const id of ['capped', 'bonus'])
    expect(await api.get(`/accounts/${id}`)).toMatchObject({
      held: money(model.held(id), id),
      available: money(sum(model.of(id)) - model.held(id), id),
    });
}

async function checkReports(api, model: LedgerModel) {
  const head = await api.head();
  for (const id of IDS) {
    const view = await api.get(`/accounts/${id}`);
    expect(view.balance).toEqual(money(sum(model.of(id)), id));
    expect(await api.get(`/accounts/${id}?atPosition=${head}`)).toEqual(view);
  }
  for (const asOf of [-3, Math.floor(model.now / 2), model.now]) {
    const applied = model.entries.filter(({ appliesAt }) => appliesAt <= asOf);
    const trial = await api.get(`/trial-balance?asOf=${day(asOf)}`);
    const balanceOf = (id: string) => money(sum(applied.filter(({ account }) => account === id)), id);
    expect(trial.accounts).toMatchObject(
      IDS.filter((id) => id !== 'memo').map((id) => ({ id, balance: balanceOf(id) })),
    );
    expect(trial.totals.map(({ currency, debits }) => [currency, debits])).toEqual(
      ['KWD', 'PLN', 'PTS/0'].map((currency, at) => [currency, trial.totals[at].credits]),
    );
    const sheet = await api.get(`/reports/balance-sheet?currency=PLN&to=${day(asOf + 1)}`);
    const [assets, ...claims] = [
      sheet.assets.total,
      sheet.liabilities.total,
      sheet.equity.total,
      sheet.earnings,
    ];
    expect(sumOf(claims.map(({ amount }) => amount)).toFixed(2)).toBe(assets.amount);
    expect(sheet.liabilities.total).toEqual(balanceOf('bonus'));
    const earned = applied.filter(
      ({ account, appliesAt }) => ['capped', 'owed'].includes(account) && appliesAt >= -3,
    );
    const income = await api.get(
      `/reports/income-statement?currency=PLN&from=${day(-3)}&to=${day(asOf + 1)}`,
    );
    expect(income.profit).toEqual(money(sum(earned), 'bank'));
    for (const { fromDays, toDays, amount } of (await api.get(`/accounts/owed/aging?asOf=${day(asOf)}`))
      .buckets) {
      const aged = applied.filter((entry) => {
        const { account, appliesAt } = model.targetOf(entry);
        return account === 'owed' && asOf - appliesAt >= fromDays && asOf - appliesAt <= (toDays ?? Infinity);
      });
      expect(amount).toEqual(money(sum(aged), 'owed'));
    }
  }
}

test('random commands get the answers and leave the views that a simple model does', async () => {
  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(
      fc.array(command, { minLength: 1, maxLength: 120, size: 'max' }),
      fc.boolean(),
      (commands, leftAlone) => run(commands, leftAlone, seen),
    ),
    {
      seed: Number(process.env.MODEL_SEED ?? 1),
      numRuns: Number(process.env.MODEL_RUNS ?? 12),
      endOnFailure: true,
    },
  );
  expect([...seen].sort()).toEqual([
    'BALANCE_LIMIT_EXCEEDED',
    'ENTRY_NOT_VALID',
    'HOLD_EXCEEDED',
    'HOLD_NOT_ACTIVE',
    'INVALID_ALLOCATION',
    'INVALID_HOLD',
    'INVALID_PERIOD',
    'NOT_EXPIRED',
    'NOT_REVERSIBLE',
    'OVER_ALLOCATED',
    'PERIOD_CLOSED',
    'UNBALANCED',
    'accepted',
  ]);
});
