import { setTimeout as sleep } from 'node:timers/promises';
import { type Clock, SystemClock } from '@daybook/kernel';
import { v7 as uuidV7 } from 'uuid';

const MAX_BACK_OFF_MS = 50;
/** How long the engine keeps the thread before other work gets it. */
export const SLICE_MS = 10;

/** The limits, and every source of chance, so that a simulation can replace them. */
export interface EngineOptions {
  readonly clock: Clock;
  /** Milliseconds since any fixed moment. It paces the work, and never changes what is decided. */
  readonly stopwatch?: () => number;
  readonly newId: () => string;
  /** Waits before a retry, the longer the higher the attempt. */
  readonly backOff: (attempt: number) => Promise<void>;
  /** Commands that may be under way at once; more are refused with `OVERLOADED`. */
  readonly queueLimit: number;
  /** Records (accounts, instances, locks, open entries) that the cache may hold. */
  readonly cacheSize: number;
}

export const DEFAULT_ENGINE_OPTIONS: EngineOptions = {
  clock: new SystemClock(),
  newId: () => uuidV7(),
  backOff: (attempt) => sleep(Math.random() * Math.min(2 ** attempt, MAX_BACK_OFF_MS)),
  queueLimit: 50_000,
  cacheSize: 400_000,
};
