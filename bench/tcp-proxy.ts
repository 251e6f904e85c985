import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface TcpProxy {
  /** The URL that it was given, leading through the proxy. */
  readonly url: string;
  /** Drops every connection, and sends new ones to this server if one is named. */
  cut(url?: string): void;
  close(): void;
}

/** A way to a server, on loopback, that adds `delayMs` to each round trip. */
export async function startProxy(url: string, delayMs = 0): Promise<TcpProxy> {
  let target = new URL(url);
  const sockets = new Set<Socket>();
  const later = (step: () => unknown): unknown => (delayMs > 0 ? setTimeout(step, delayMs) : step());
  const listener = createServer((client) => {
    const server = connect(Number(target.port), target.hostname);
    for (const socket of [client, server]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    }
    client.on('close', () => server.destroy()).pipe(server);
    server
      .on('data', (bytes) => later(() => client.write(bytes)))
      .on('close', () => later(() => client.end()));
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const through = new URL(url);
  through.host = `127.0.0.1:${(listener.address() as AddressInfo).port}`;
  const cut = (next?: string): void => {
    if (next !== undefined) target = new URL(next);
    for (const socket of sockets) socket.destroy();
  };
  const close = (): void => {
    listener.close();
    cut();
  };
  return { url: through.href, cut, close };
}
