import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect as connectSocket, createServer, type Socket } from 'node:net';
import { connect, type Options } from 'amqplib';
import { topologyOf, declare } from '../../apps/server/bus/topology';
import type { Loose } from './client';
import { afterFile, eventually } from './scratch';

export const AMQP_URL = process.env.TEST_AMQP_URL ?? '';

/** Tests that need a real broker. Without one they are skipped, except in CI, where they fail. */
export function describeWithBroker(title: string, tests: () => void) {
  const reason = 'TEST_AMQP_URL is not set (`.ci/rabbitmq start` prints one)';
  if (AMQP_URL) return describe(title, tests);
  if (process.env.CI !== 'true') {
    process.stderr.write(`Skipping "${title}": ${reason}\n`);
    return describe.skip(`${title}, skipped because ${reason}`, tests);
  }
  test(title, () => {
    throw new Error(reason);
  });
}

export interface Received {
  text: string;
  body: Loose;
  routingKey: string;
  properties: Loose;
}

/** A fresh book's place on the broker, with a plain AMQP client that hears its replies, dead letters and events. */
export async function openBus(queueArguments?: object) {
  const book = `test-${randomUUID()}`;
  const names = topologyOf(book);
  const connection = await connect(AMQP_URL, { noDelay: true });
  const channel = await connection.createConfirmChannel();
  if (queueArguments) {
    for (const queue of [names.commands, names.dead, names.publisher])
      await channel.assertQueue(queue, { durable: true, arguments: queueArguments });
  }
  await declare(connection, names);
  afterFile(async () => {
    for (const queue of [names.commands, names.dead, names.publisher]) await channel.deleteQueue(queue);
    await channel.deleteExchange(names.events);
    await connection.close();
  });

  const privateQueue = async (options: Options.AssertQueue = {}) =>
    (await channel.assertQueue('', { exclusive: true, ...options })).queue;
  async function listen(queue: string) {
    const received: Received[] = [];
    await channel.consume(
      queue,
      (message) => {
        if (!message) return;
        const text = message.content.toString();
        received.push({
          text,
          get body() {
            return JSON.parse(text);
          },
          routingKey: message.fields.routingKey,
          properties: message.properties,
        });
      },
      { noAck: true },
    );
    return received;
  }
  async function subscribe(pattern: string) {
    const queue = await privateQueue();
    await channel.bindQueue(queue, names.events, pattern);
    return listen(queue);
  }
  const replyTo = await privateQueue();
  const [replies, dead, events] = [await listen(replyTo), await listen(names.dead), await subscribe('#')];

  /** Bytes are sent as they are. */
  function send(packet: unknown, options: Options.Publish = {}) {
    const content = Buffer.isBuffer(packet) ? packet : Buffer.from(JSON.stringify(packet));
    channel.sendToQueue(names.commands, content, options);
  }
  /** The reply, which also shows that everything sent before has been decided. */
  function ask(packet: unknown, options: Options.Publish = {}) {
    const { correlationId = randomUUID() } = options;
    send(packet, { ...options, replyTo, correlationId });
    return eventually(() => replies.find((one) => one.properties.correlationId === correlationId), 'a reply');
  }
  /** The messages that the broker holds for a consumer to take. */
  const waiting = async () => (await channel.checkQueue(names.commands)).messageCount;

  return {
    book,
    names,
    connection,
    channel,
    replyTo,
    replies,
    dead,
    events,
    send,
    ask,
    waiting,
    listen,
    subscribe,
    privateQueue,
  };
}

export type Bus = Awaited<ReturnType<typeof openBus>>;

export const problemOfLetter = ({ properties }: Received) =>
  JSON.parse(properties.headers['Daybook-Problem']);

/** The messages, once there are at least so many. */
export function atLeast(count: number, messages: Received[]) {
  return eventually(() => (messages.length >= count ? messages : undefined), `${count} messages`);
}

/** A way to the broker, on loopback, that a test can break. */
export async function brokerProxy() {
  const target = new URL(AMQP_URL);
  const sockets = new Set<Socket>();
  let state: 'open' | 'swallowing' | 'cut' = 'open';
  let swallowed = '';
  const server = createServer((client) => {
    if (state === 'cut') return void client.destroy();
    const broker = connectSocket(Number(target.port || 5672), target.hostname);
    for (const socket of [client, broker]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => undefined);
      socket.on('close', () => [client, broker].forEach((end) => sockets.delete(end.destroy())));
    }
    broker.pipe(client);
    client.on('data', (bytes) => (state === 'swallowing' ? (swallowed += bytes) : broker.write(bytes)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = new URL(AMQP_URL);
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  function cut() {
    state = 'cut';
    for (const socket of sockets) socket.destroy();
  }
  afterFile(() => {
    cut();
    server.close();
  });
  return {
    url: url.href,
    /** Drops every connection, and each new one. */
    cut,
    mend: () => void (state = 'open'),
    /** From now on, what the client writes never reaches the broker. */
    swallow: () => void (state = 'swallowing'),
    hasSwallowed: (text: string) => eventually(() => swallowed.includes(text), `the client to write ${text}`),
  };
}
