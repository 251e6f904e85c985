import type { BatchCommand } from '@daybook/contract';
import type { CommandGateway } from '@daybook/engine';
import { DAY_MS, type ManualClock, type MoneyJson, present } from '@daybook/kernel';

/** The first day of business. Days are counted from today, which is 0. */
export const FIRST_DAY = -90;

/** Sets a business up, and returns what it does on each day. */
export type Business = (book: DemoBook) => Promise<(day: number) => Promise<void>>;

export const command = (name: string, body: object): BatchCommand => ({ command: name, body });
export const euros = (amount: string | number): MoneyJson => ({ amount: String(amount), currency: 'EUR' });

/** Sends real commands under a clock that is set back, with chance that falls the same way on every run. */
export class DemoBook {
  private seed = 2024;
  private commits = 0;

  constructor(
    private readonly gateway: CommandGateway,
    private readonly clock: ManualClock,
    private readonly today: string,
  ) {}

  date(day: number): string {
    return new Date(Date.parse(this.today) + day * DAY_MS).toISOString().slice(0, 10);
  }

  begin(day: number): void {
    this.clock.set(`${this.date(day)}T07:00:00Z`);
  }

  /** One commit, a few minutes after the last. Returns each command's result. */
  async commit(...commands: BatchCommand[]): Promise<unknown[]> {
    this.clock.advance(`PT${this.between(5, 45)}M`);
    const options = { actor: 'demo', correlationId: `demo-${++this.commits}` };
    const { results } = (await this.gateway.batch({ commands }, options)).orThrow();
    return results.map((result) => result.ok && result.value);
  }

  /** A whole number; both ends are possible. */
  between(low: number, high: number): number {
    // The Park–Miller generator, whose products are exact in a double.
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return low + (this.seed % (high - low + 1));
  }

  pick<Option>(options: readonly Option[]): Option {
    return present(options[this.between(0, options.length - 1)], 'an option');
  }
}
