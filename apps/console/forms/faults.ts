import type { ClientProblem } from '@daybook/client';
import { moneyText, quantityText } from '../ui/format';

/** What is wrong, by the name of its field. */
export type Faults = ReadonlyMap<string, string>;

/** Stands for the whole form. */
export const NO_FIELD = '';

/** Names the field that a refusal is about. For invalid input it is asked about each `path` at fault. */
export type Blame = (problem: ClientProblem, path?: string) => string | undefined;

/** Fields are named by their paths in the command, so that most faults find theirs unaided. */
export function faultsOf(problem: ClientProblem, fields: readonly string[], blame?: Blame): Faults {
  const fieldAt = (path: string | undefined): string =>
    fields.find((field) => path === field || path?.startsWith(`${field}.`)) ?? NO_FIELD;
  if (!problem.errors?.length) {
    const isOfDate = problem.code === 'PERIOD_CLOSED' || problem.code === 'INVALID_MOVEMENT';
    return new Map([
      [fieldAt(isOfDate ? 'appliesAt' : blame?.(problem)), problem.detail + factsText(problem)],
    ]);
  }
  const faults = new Map<string, string>();
  for (const { field: path, message } of problem.errors) {
    const field = fieldAt(blame?.(problem, path) ?? path);
    const text = `${field === NO_FIELD ? path : 'This'} ${message}.`;
    faults.set(field, [faults.get(field), text].filter(Boolean).join(' '));
  }
  return faults;
}

function factsText({ shortfall, available }: ClientProblem): string {
  if (shortfall) return ` It is short of ${moneyText(shortfall)}.`;
  return available ? ` Available: ${quantityText(available)}.` : '';
}

/** Whether a refusal is about this id, which it gives as a fact or else in quotes. */
export function concerns({ accountId, detail }: ClientProblem, id: string): boolean {
  return accountId === undefined ? detail.includes(JSON.stringify(id)) : accountId === id;
}
