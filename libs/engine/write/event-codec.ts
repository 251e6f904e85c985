import { type EventBody, parseBody } from '@daybook/event-store';
import { type EventFamily, invariant, ProblemError, type Upcaster } from '@daybook/kernel';
import { receiptEvents } from './receipts';

/** Reads stored events at today's schema versions. */
export class EventCodec {
  private readonly upcasters = new Map<string, readonly Upcaster[]>();

  constructor(families: readonly EventFamily[]) {
    for (const [type, upcasters] of [receiptEvents, ...families].flatMap(({ types }) =>
      Object.entries(types),
    )) {
      invariant(!this.upcasters.has(type), `only one module has the event ${type}`);
      this.upcasters.set(type, upcasters);
    }
  }

  get types(): string[] {
    return [...this.upcasters.keys()];
  }

  decode(body: string): EventBody {
    const event = parseBody(body);
    const upcasters = this.upcasters.get(event.type);
    if (!upcasters || event.v > upcasters.length + 1) {
      throw new ProblemError({
        code: 'UNSUPPORTED_FORMAT',
        detail: `The log holds version ${event.v} of the event ${event.type}, which this Daybook does not know. Upgrade Daybook to read it.`,
      });
    }
    if (event.v > upcasters.length) return event;
    const data = upcasters.slice(event.v - 1).reduce((older, upcast) => upcast(older), event.data);
    return { ...event, v: upcasters.length + 1, data };
  }
}
