import { type Connection, NOT_FOUND, refusalOf } from './spare-channel';

/** What one book has on the broker. */
export interface Topology {
  readonly commands: string;
  readonly dead: string;
  /** A queue that stays empty: its one consumer is the server that publishes the events. */
  readonly publisher: string;
  readonly events: string;
}

export function topologyOf(book: string): Topology {
  const named = (part: string): string => `daybook.${book}.${part}`;
  return {
    commands: named('commands'),
    dead: named('dead'),
    publisher: named('publisher'),
    events: named('events'),
  };
}

/**
 * A queue that exists is taken as it is, whatever its type and arguments. A missing one gets no `x-` arguments:
 * a Nest ClientProxy declares it too, and the broker refuses any difference.
 */
export async function declare(
  connection: Connection,
  { events, dead, publisher, commands }: Topology,
): Promise<void> {
  await refusalOf(connection, [], (channel) => channel.assertExchange(events, 'topic', { durable: true }));
  for (const queue of [dead, publisher, commands]) {
    const isMissing = await refusalOf(connection, [NOT_FOUND], (channel) => channel.checkQueue(queue));
    if (isMissing)
      await refusalOf(connection, [], (channel) => channel.assertQueue(queue, { durable: true }));
  }
}
