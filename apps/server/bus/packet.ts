import {
  BATCH,
  Field,
  is,
  OptionalField,
  parseJson,
  readRequest,
  type Rule,
  schema,
} from '@daybook/contract';
import { fail, invalid, isList, isRecord, ok, refuse, type Result } from '@daybook/kernel';
import type { Message } from 'amqplib';
import { validate as isUuid } from 'uuid';
import { MAX_BODY_BYTES } from '../http/limits';
import { isDirect } from './direct-replies';

export const KEY_HEADER = 'Idempotency-Key';
const MAX_PROPERTY_BYTES = 255;
/** Well short of the 20 returns after which a quorum queue drops a message by default. */
const MAX_RETURNS = 15;

const packetId: Rule<string | number> = {
  schema: { type: ['string', 'integer'] },
  read: (value) => (Number.isSafeInteger(value) ? ok(value as number) : is.line(255).read(value)),
};

/** Checked later, by the DTO of the command. */
const commandBody: Rule<Readonly<Record<string, unknown>>> = {
  schema: schema.anyObject.json,
  read: (value) => (isRecord(value) ? ok(value) : fail('must be an object')),
};

/** The body of a message, as Nest's RabbitMQ transport writes it. */
export class Packet {
  @Field(is.id)
  readonly pattern!: string;

  @Field(commandBody)
  readonly data!: Readonly<Record<string, unknown>>;

  @OptionalField(packetId)
  readonly id?: string | number;
}

/** A message of the commands queue, read as far as it can be. */
export interface Delivery {
  readonly message: Message;
  /** A failure if the message is malformed. */
  readonly packet: Result<Packet>;
  /** The packet's id, for the reply: known even if the rest is malformed. */
  readonly id: string | number | undefined;
  readonly key: string | undefined;
  /** Whether a second delivery would be applied again. */
  readonly lacksKey: boolean;
  /** It went back to a quorum queue so often that it must not wait out another outage. */
  readonly isWornOut: boolean;
  readonly replyTo: string | undefined;
  readonly correlationId: string | undefined;
}

export function readDelivery(message: Message): Delivery {
  const { content, properties } = message;
  const json =
    content.length > MAX_BODY_BYTES
      ? refuse('TOO_LARGE', `A message may be at most ${MAX_BODY_BYTES / 2 ** 20} MiB.`)
      : parseJson(content);
  const readId = packetId.read(json.ok && isRecord(json.value) ? json.value.id : undefined);
  const id = readId.ok ? readId.value : undefined;
  const replyTo = shortText(properties.replyTo);
  const correlationId = shortText(properties.correlationId);
  const givenKey = givenKeyOf(message);
  const packet = json
    .flatMap((value) => readRequest(Packet, value))
    .flatMap((read) => givenKey.map(() => read));
  // A key for the whole would be recorded, and so write to the log, even when each command is a duplicate.
  const isKeyedWithin = commandsOf(packet)?.every((one) => isRecord(one) && one.idempotencyKey) ?? false;
  // A ClientProxy's `send` has no key unless given one, but makes up a UUID for each call, which serves as well.
  const isProxyCall = replyTo !== undefined && isDirect(replyTo) && id === correlationId && isUuid(id);
  const callKey = isProxyCall && !isKeyedWithin ? `packet:${String(id)}` : undefined;
  const key = (givenKey.ok ? givenKey.value : undefined) ?? callKey;
  const lacksKey = key === undefined && !isKeyedWithin;
  const returns: unknown = properties.headers?.['x-delivery-count'];
  const isWornOut = typeof returns === 'number' && returns >= MAX_RETURNS && message.fields.redelivered;
  return { message, packet, id, key, lacksKey, isWornOut, replyTo, correlationId };
}

/** Those of a batch, not yet checked; undefined for any other message. */
export function commandsOf(packet: Result<Packet>): readonly unknown[] | undefined {
  const commands = packet.ok && packet.value.pattern === BATCH ? packet.value.data.commands : undefined;
  return isList(commands) ? commands : undefined;
}

/** A property that can be sent on. Bytes that are not UTF-8 grow as they are decoded, and may no longer fit. */
export function shortText(value: unknown): string | undefined {
  const fits = typeof value === 'string' && value !== '' && Buffer.byteLength(value) <= MAX_PROPERTY_BYTES;
  return fits ? value : undefined;
}

function givenKeyOf({ properties }: Message): Result<string | undefined> {
  const messageId: unknown = properties.messageId;
  if (typeof messageId === 'string' && messageId !== '') return ok(messageId);
  const headers = Object.entries<unknown>(properties.headers ?? {});
  const value = headers.find(([name]) => name.toLowerCase() === KEY_HEADER.toLowerCase())?.[1] ?? undefined;
  if (value === undefined || typeof value === 'string') return ok(value);
  // Some clients send every header as bytes.
  return Buffer.isBuffer(value)
    ? ok(value.toString())
    : invalid([{ field: KEY_HEADER, message: 'must be text' }]);
}
