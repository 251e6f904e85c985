import { schema, type Shown } from '@daybook/contract';
import { type Instant, moneyJson } from '@daybook/kernel';
import { type Hold, HOLD_STATUSES, holdAt } from '../domain/hold';

const { text, instant, money, nullable } = schema;

export const fundsHoldViewSchema = schema.object('FundsHoldView', {
  id: text,
  accountId: text,
  /** What was held at first. */
  amount: money,
  captured: money,
  remaining: money,
  status: schema.oneOf(HOLD_STATUSES),
  expiresAt: nullable(instant),
  metadata: schema.jsonObject,
});
export type FundsHoldView = Shown<typeof fundsHoldViewSchema>;

export function fundsHoldView(hold: Hold, now: Instant): FundsHoldView {
  const {
    holdId: id,
    accountId,
    amount,
    captured,
    remaining,
    status,
    expiresAt,
    metadata = {},
  } = holdAt(hold, now);
  return {
    id,
    accountId,
    amount,
    captured: moneyJson(captured, amount.currency),
    remaining: moneyJson(remaining, amount.currency),
    status,
    expiresAt,
    metadata,
  };
}
