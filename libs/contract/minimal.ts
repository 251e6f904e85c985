import { isList, isRecord } from '@daybook/kernel';
import type { BatchResult } from './batch';

/** The fields that identify a thing, by the first of them that it has. */
const IDENTITIES = [['id'], ['number'], ['name', 'version'], ['code', 'version']] as const;

/** A result cut to what identifies it. One that is not a thing itself keeps its fields, each cut in turn. */
export function minimalResult(result: unknown): unknown {
  if (isList(result)) return result.map(minimalResult);
  if (!isRecord(result)) return result;
  const identity: readonly string[] | undefined = IDENTITIES.find(([key]) => key in result);
  const fields = identity?.filter((key) => key in result) ?? Object.keys(result);
  return Object.fromEntries(fields.map((key) => [key, minimalResult(result[key])]));
}

/** Refusals stay whole. */
export function minimalBatchResult({ results }: BatchResult): BatchResult {
  return { results: results.map((one) => (one.ok ? { ok: true, value: minimalResult(one.value) } : one)) };
}
