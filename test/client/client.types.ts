// Compiled by `npm run check`, and never run. Each line that is marked must fail to compile.
import { createClient } from '@daybook/client';

const daybook = createClient({ url: 'http://127.0.0.1:3000' });
const transfer = { from: 'a', to: 'b', amount: { amount: 5, currency: 'EUR' } };

export async function batchesAreTypedByCommand(): Promise<unknown[]> {
  // @ts-expect-error -- no such command
  await daybook.batch({ commands: [{ command: 'Trasnfer', body: transfer }] });
  // @ts-expect-error -- no such field
  await daybook.batch({ commands: [{ command: 'Transfer', body: { ...transfer, frum: 1 } }] });
  // @ts-expect-error -- another command's body
  await daybook.batch({ commands: [{ command: 'ReleaseHold', body: transfer }] });
  const batch = await daybook.batch({
    commands: [
      { command: 'Transfer', body: transfer },
      { command: 'ReleaseHold', body: { holdId: 'h' } },
    ],
  });
  const [posted, hold] = batch.orThrow().results;
  const many = await daybook.batch({
    commands: [1, 2].map(() => ({ command: 'Transfer' as const, body: transfer })),
  });
  return [
    posted.ok && posted.value.entries,
    hold.ok && hold.value.remaining,
    // @ts-expect-error -- a hold has no entries
    hold.ok && hold.value.entries,
    many.orThrow().results.map((result) => result.ok && result.value.entries),
  ];
}

export async function codesAreTyped(): Promise<boolean> {
  // @ts-expect-error -- a transfer needs its body
  await daybook.transfer();
  const result = await daybook.transfer(transfer);
  // @ts-expect-error -- no such code
  return !result.ok && (result.error.code === 'BALANCE_LIMIT_EXCEEDED' || result.error.code === 'NO_MONEY');
}

export async function* eventsAndItemsAreTyped(): AsyncGenerator {
  for await (const account of daybook.each(daybook.listAccounts, { type: 'ASSET' }))
    yield account.balance.amount;
  for await (const { totals } of daybook.pages(daybook.getTrialBalance)) yield totals;
  // @ts-expect-error -- no such filter
  yield* daybook.each(daybook.listAccounts, { colour: 'red' });
  for await (const event of daybook.followEvents()) {
    if (event.type === 'AccountDebited') yield event.data.amount.currency;
    // @ts-expect-error -- not every event has an amount
    else yield event.data.amount;
  }
}
