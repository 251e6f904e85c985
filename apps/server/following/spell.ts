import { setTimeout as sleep } from 'node:timers/promises';

/** A spell of background work, whose waits all end when it does. */
export class Spell {
  private readonly ending = new AbortController();
  private woken = false;
  private endRest: (() => void) | undefined;

  goesOn(): boolean {
    return !this.ending.signal.aborted;
  }

  end(): void {
    this.ending.abort();
    this.wake();
  }

  /** Cuts the present rest short, or else the next one. */
  wake(): void {
    this.woken = true;
    this.endRest?.();
  }

  /** Waits for work. */
  async rest(milliseconds: number): Promise<void> {
    if (!this.woken && this.goesOn()) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, milliseconds);
        this.endRest = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    this.woken = false;
  }

  /** Waits out a failure, however much work arrives. */
  async pause(milliseconds: number): Promise<void> {
    await sleep(milliseconds, undefined, { signal: this.ending.signal }).catch(() => undefined);
  }
}
