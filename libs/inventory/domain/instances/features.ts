// An instance's features, and the expiry date that follows from them.
import { ok, own, parseInstant, refuse, type Result, type Scalar } from '@daybook/kernel';
import type { Features, InstanceFacts } from '../facts';
import { dateOf, type Instance } from './instance';

/** `null` drops a feature. */
export type FeatureChanges = Readonly<Record<string, Scalar | null>>;

export function mergedFeatures(features: Features | undefined, changes: FeatureChanges): Features {
  const merged = Object.entries({ ...features, ...changes });
  return Object.fromEntries(merged.filter((feature): feature is [string, Scalar] => feature[1] !== null));
}

/** The earliest of the instance's own date and those of its contents. */
export function expiryDateOf(
  { statedExpiryDate, features = {} }: InstanceFacts,
  contents: readonly Instance[],
): Result<string | undefined> {
  const given = statedExpiryDate ?? own(features, 'expiryDate');
  const parsed = given === undefined ? undefined : parseInstant(given);
  if (parsed && !parsed.ok) return refuse('INVALID_INSTANCE', `The feature "expiryDate" ${parsed.error}.`);
  const dates = [parsed && dateOf(parsed.value), ...contents.map(({ expiryDate }) => expiryDate)];
  return ok(dates.filter((date) => date !== undefined).sort()[0]);
}
