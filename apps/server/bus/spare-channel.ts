import type { ChannelModel, ConfirmChannel } from 'amqplib';

export type Connection = Pick<ChannelModel, 'createConfirmChannel'>;

/** AMQP's reply codes. */
export const ACCESS_REFUSED = 403;
export const NOT_FOUND = 404;
export const RESOURCE_LOCKED = 405;
export const PRECONDITION_FAILED = 406;

export interface Refusal extends Error {
  readonly code: number;
}

/**
 * The broker says no by closing the channel, so what it may refuse is tried on one that nothing else needs.
 * Gives the refusal if it has one of those codes, and rejects on any other failure.
 */
export async function refusalOf(
  connection: Connection,
  codes: readonly number[],
  attempt: (channel: ConfirmChannel) => Promise<unknown>,
): Promise<Refusal | undefined> {
  const channel = await connection.createConfirmChannel();
  let refusal: Refusal | undefined;
  channel.on('error', (error: Error) => (refusal = error as Refusal));
  try {
    await attempt(channel);
    return undefined;
  } catch (error) {
    if (refusal && codes.includes(refusal.code)) return refusal;
    throw refusal ?? error;
  } finally {
    await channel.close().catch(() => undefined);
  }
}
