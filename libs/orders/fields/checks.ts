import { type FieldError, quoted } from '@daybook/kernel';

export const MAX_LINES = 200;

/** The errors among checks that each give a message, or nothing when all is well. */
export function faults(
  ...checks: (readonly [field: string, message: string | false | undefined])[]
): FieldError[] {
  return checks.flatMap(([field, message]) => (message ? [{ field, message }] : []));
}

export function repeatsIn(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  return repeated === undefined ? undefined : `has ${quoted(repeated)} twice`;
}
