import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { EventView } from '@daybook/contract';
import { Engine, History } from '@daybook/engine';
import { Injectable } from '@nestjs/common';
import type { Spell } from './spell';

const PAGE = { limit: 500, maxBytes: 1024 * 1024 };
/** How soon the writes of other processes are noticed. This one's wake a follower at once. */
const POLL_MS = 200;

/** Something outside Daybook that is sent the log. */
export interface Recipient {
  /** It has had every event up to here. */
  position(): number;
  /** Moves `position` over those that were delivered. The page is empty while there is nothing new. */
  take(events: readonly EventView[]): Promise<void>;
}

/** Hands the log to recipients in order, each at its own pace and from its own position. */
@Injectable()
export class LogFollower {
  private readonly spells = new Set<Spell>();

  constructor(
    engine: Engine,
    private readonly history: History,
  ) {
    engine.on('flushed', () => {
      for (const spell of this.spells) spell.wake();
    });
  }

  /** Until the spell ends. Rejects if the log cannot be read, or the recipient rejects. */
  async follow(recipient: Recipient, spell: Spell): Promise<void> {
    this.spells.add(spell);
    try {
      while (spell.goesOn()) {
        if (await this.handPage(recipient)) await yieldToEventLoop();
        else await spell.rest(POLL_MS);
      }
    } finally {
      this.spells.delete(spell);
    }
  }

  /** Whether more may be waiting. */
  async handPage(recipient: Recipient): Promise<boolean> {
    const { events, isFull } = await this.history.eventPage({ after: recipient.position(), ...PAGE });
    await recipient.take(events);
    return isFull;
  }
}
