import type { Session } from '@daybook/contract';
import { Budget } from '@daybook/kernel';

/** What Daybook may add to a commit of its own accord. It leaves room for the commands; the scheduler does the rest. */
export interface Allowance {
  /** Locks and instances that have run out. */
  expiries: number;
  /** For those, and for serving the locks that wait. */
  bytes: number;
  /** For the criteria of locks that do not wait, which are kept only so that they can be displaced. */
  criteriaBytes: number;
  readonly serving: Budget;
  /** For working out a handover that is not recorded yet. */
  readonly foresight: Budget;
}

const allowances = new WeakMap<object, Allowance>();

export function allowanceOf(session: Pick<Session, 'now'>): Allowance {
  let allowance = allowances.get(session);
  if (!allowance) {
    allowance = {
      expiries: 200,
      bytes: 128 * 1024,
      criteriaBytes: 256 * 1024,
      serving: new Budget(100_000),
      foresight: new Budget(),
    };
    allowances.set(session, allowance);
  }
  return allowance;
}

/** For a commit that Daybook makes for no other purpose. */
export function widenAllowance(session: Session): void {
  Object.assign(allowanceOf(session), { expiries: 1500, bytes: 600 * 1024 });
}
