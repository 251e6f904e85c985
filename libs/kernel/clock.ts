import { addDuration, type Instant, instantAt, type InstantInput, parseInstant } from './time';

/** An abstract class, so that it can serve as an injection token. */
export abstract class Clock {
  abstract now(): Instant;
}

export class SystemClock extends Clock {
  now(): Instant {
    return instantAt(Date.now());
  }
}

/** Stands still until it is moved: for tests, simulations and back-filled books. */
export class ManualClock extends Clock {
  private current: Instant;

  constructor(start: InstantInput) {
    super();
    this.current = parseInstant(start).orThrow();
  }

  now(): Instant {
    return this.current;
  }

  set(instant: InstantInput): void {
    this.current = parseInstant(instant).orThrow();
  }

  /** Takes an ISO 8601 duration such as `PT15M`. */
  advance(duration: string): void {
    this.current = addDuration(this.current, duration);
  }
}
