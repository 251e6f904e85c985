import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export class Interrupted extends Error {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}

/**
 * Rejects with `Interrupted` on Ctrl-C or SIGTERM. The work is told through its signal, and has `graceMs`
 * to reach a clean end. A second Ctrl-C ends the process at once.
 */
export async function interruptible<T>(
  work: (signal: AbortSignal) => Promise<T>,
  describe: () => string,
  graceMs = 0,
): Promise<T> {
  const controller = new AbortController();
  let exitCode = 0;
  const interrupt = (signal: NodeJS.Signals): void => {
    exitCode = 128 + constants.signals[signal];
    controller.abort();
  };
  const outOfGrace = new Promise<never>((_, reject) => {
    controller.signal.addEventListener('abort', () => void sleep(graceMs).then(reject));
  });
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await Promise.race([work(controller.signal), outOfGrace]);
  } catch (error) {
    throw controller.signal.aborted ? new Interrupted(describe(), exitCode) : error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
