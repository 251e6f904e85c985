import assert from 'node:assert/strict';
import { type Commit, lastPositionOf, parseHeader } from '@daybook/event-store';
import { ACCOUNTS, decide, held, OPENING_SHOP, PRODUCTS, type Request, type Shop } from './model';

export interface Moment {
  head: number;
  time: number;
}

/** One try of a request. Its id is the correlation id, so the log tells which try wrote what. */
export interface Attempt {
  id: string;
  request: Request;
  sent: Moment;
  answered: Moment;
  /** A code, or the gist of a success. */
  gist: string;
  /** Of a command that succeeded. */
  position?: number;
}

export const NOT_WRITTEN = ['STORE_UNAVAILABLE', 'OVERLOADED'];
export const MAYBE_WRITTEN = ['OUTCOME_UNKNOWN', 'CONNECTION_LOST'];

/** Checks that the log is a history of the model, and that every answer was true at a moment while it was awaited. */
export function checkHistory([opening, ...commits]: Commit[], attempts: Attempt[]): Shop {
  const byId = new Map(attempts.map((attempt) => [attempt.id, attempt]));
  const shops = [{ position: lastPositionOf(opening), shop: OPENING_SHOP }];
  const written = new Map<Request, { position: number; gist: string }>();
  for (const commit of commits) {
    const { correlationId, recordedAt } = parseHeader(commit.header);
    const attempt = byId.get(correlationId)!;
    const { gist, after } = decide(shops.at(-1)!.shop, attempt.request, Date.parse(recordedAt));
    const position = lastPositionOf(commit);
    assert.ok(after, `${JSON.stringify(attempt)} was written at ${position}, where the model says ${gist}`);
    assert.ok(!written.has(attempt.request), `${JSON.stringify(attempt)} was written twice`);
    assert.ok(
      attempt.position !== undefined || MAYBE_WRITTEN.includes(attempt.gist),
      `${JSON.stringify(attempt)} was refused, yet written`,
    );
    written.set(attempt.request, { position, gist });
    shops.push({ position, shop: after });
  }

  for (const attempt of attempts.filter(({ gist }) => ![...NOT_WRITTEN, ...MAYBE_WRITTEN].includes(gist))) {
    const { request, sent, answered, gist, position } = attempt;
    if (position !== undefined) {
      assert.deepEqual(
        { position, gist },
        written.get(request),
        `${JSON.stringify(attempt)} is not what the log holds`,
      );
      assert.ok(
        position <= answered.head,
        `${JSON.stringify(attempt)} was acknowledged before it was written`,
      );
      continue;
    }
    const meanwhile = shops.filter((at) => at.position >= sent.head && at.position <= answered.head);
    const times = Array.from(
      { length: (answered.time - sent.time) / 1000 + 1 },
      (_, second) => sent.time + second * 1000,
    );
    const possible = meanwhile
      .flatMap(({ shop }) => times.map((time) => decide(shop, request, time)))
      .filter(({ after }) => !after);
    assert.ok(
      possible.some((outcome) => outcome.gist === gist),
      `${JSON.stringify(attempt)} was never true`,
    );
    assert.ok(
      !written.has(request),
      `${JSON.stringify(attempt)} was refused, yet an earlier try was written`,
    );
  }
  return shops.at(-1)!.shop;
}

export async function checkViews({ accounting, inventory, orders }, shop: Shop, now: number) {
  for (const accountId of ACCOUNTS) {
    assert.equal(
      (await accounting.getAccount({ accountId })).orThrow().balance.amount,
      `${shop.balances[accountId]}.00`,
      accountId,
    );
  }
  for (const productId of PRODUCTS) {
    const view = (await inventory.getInventoryEntry({ productId })).orThrow();
    const [onHand, taken] = [shop.onHand[productId], held(shop, productId, now)];
    assert.deepEqual(
      [view.onHand.amount, view.held.amount, view.available.amount],
      [onHand, taken, onHand - taken].map(String),
      productId,
    );
  }
  const { items } = (await accounting.listTransactions({ limit: 1000 })).orThrow();
  assert.equal(items.length, Object.keys(shop.transactions).length + shop.invoices.length, 'transactions');
  const invoices = (await orders.listInvoices({ limit: 1000 })).orThrow().items;
  assert.deepEqual(
    invoices.map(({ number, orderId }) => `${number} ${orderId}`).join(),
    shop.invoices.map((orderId, at) => `${at + 1} ${orderId}`).join(),
  );
}
