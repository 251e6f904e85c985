// All that reaches into the EventStoreDB client, whose version 6.2.1 is the last under this package's name.
import { EventStoreDBClient } from '@eventstore/db-client';
import { badUrl } from './address';

/** Of gRPC's connectivity states, the one in which a channel is connected to one node. */
const READY = 2;

interface Channel {
  getConnectivityState(tryToConnect: boolean): number;
  watchConnectivityState(state: number, deadline: number, changed: () => void): void;
}

interface Internals {
  handleError: (...details: unknown[]) => Promise<void>;
  createChannel: () => Promise<Channel>;
}

/** `onDisconnect` is called whenever a connection ends, after which another node may be answering. */
export function createClient(url: string, onDisconnect: () => void): EventStoreDBClient {
  const client = parse(url);
  const internals = client as unknown as Internals;
  const { handleError, createChannel } = internals;
  // The client awaits a search for the leader here, with no catch. The calls that wait for it report its failure.
  internals.handleError = (...details) => handleError(...details).catch(() => undefined);
  internals.createChannel = async () => {
    const channel = await createChannel();
    watch(channel, onDisconnect);
    return channel;
  };
  return client;
}

function parse(url: string): EventStoreDBClient {
  try {
    return EventStoreDBClient.connectionString(url);
  } catch {
    throw badUrl('is malformed, or names a certificate file that cannot be read');
  }
}

function watch(channel: Channel, onDisconnect: () => void): void {
  const state = channel.getConnectivityState(false);
  try {
    channel.watchConnectivityState(state, Infinity, () => {
      if (state === READY) onDisconnect();
      watch(channel, onDisconnect);
    });
  } catch {
    // The channel was shut down, and the client will create another.
  }
}
