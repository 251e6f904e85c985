import { isRecord, messageOf } from '@daybook/kernel';

/** Why a call to another system failed. A system error shows only its code: its message may quote part of a URL. */
export function reasonOf(error: unknown): string {
  const isSystemError = isRecord(error) && typeof error.code === 'string' && /^E[A-Z_]+$/.test(error.code);
  return isSystemError ? String(error.code) : messageOf(error);
}
