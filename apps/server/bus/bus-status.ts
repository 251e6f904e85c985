import { Injectable } from '@nestjs/common';
import { redacted } from '../monitoring/redact';

export interface BusReport extends Pick<BusStatus, 'connected' | 'publishedPosition'> {
  /** What keeps this server from taking commands or publishing events; null while nothing does. */
  readonly error: string | null;
}

/** How the bus stands, for health and metrics. Provided only when a broker is configured. */
@Injectable()
export class BusStatus {
  connected = false;

  /** The broker has confirmed every event up to here, to this server or to the one that is publishing. */
  publishedPosition = 0;

  readonly #troubles = new Map<string, string>();

  /** Sets what is wrong with a part of the bus, or clears it. False if that is nothing new. */
  note(subject: string, reason?: string): boolean {
    if (this.#troubles.get(subject) === reason) return false;
    if (reason === undefined) this.#troubles.delete(subject);
    else this.#troubles.set(subject, reason);
    return true;
  }

  report(): BusReport {
    const { connected, publishedPosition } = this;
    const troubles = [...this.#troubles].map(([subject, reason]) => `${subject}: ${reason}`);
    return { connected, publishedPosition, error: redacted(troubles.join('; ')) || null };
  }
}
