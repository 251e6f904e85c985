import os from 'node:os';
import { type Db, MongoClient, type MongoClientOptions } from 'mongodb';
import { readStoreUnavailable } from '../read-store';

/** MongoDB 5.0, the first with snapshot reads outside transactions. */
const MIN_WIRE_VERSION = 13;

/** The driver's own defaults would wait for ever, or for half a minute. The URL may set others. */
const DEFAULTS = {
  appName: 'daybook',
  serverSelectionTimeoutMS: 5000,
  connectTimeoutMS: 5000,
  waitQueueTimeoutMS: 5000,
  socketTimeoutMS: 15_000,
} satisfies MongoClientOptions;

/** What consistency rests on, whatever the URL says. */
const REQUIRED = {
  readPreference: 'primary',
  writeConcern: { w: 'majority' },
  // Left to itself the driver loads this with import(), which fails in a sandbox such as Jest's.
  runtimeAdapters: { os },
} satisfies MongoClientOptions;

interface Hello {
  readonly setName?: string;
  readonly msg?: string;
  readonly isWritablePrimary?: boolean;
  readonly maxWireVersion: number;
}

export async function connect(url: string): Promise<MongoClient> {
  const client = clientFor(url);
  try {
    await client.connect();
    await requireFit(client);
    return client;
  } catch (error) {
    await client.close();
    throw readStoreUnavailable(error);
  }
}

/**
 * On a direct connection the driver asks for `primaryPreferred` whatever it is told, and a secondary then answers
 * with what may be long out of date. The driver's monitor knows the member's role, so this costs a primary nothing.
 */
export function watchRole(client: MongoClient): () => Promise<void> {
  let inDoubt = false;
  if (client.options.directConnection) {
    client.on('serverDescriptionChanged', ({ newDescription }) => (inDoubt = !newDescription.isWritable));
  }
  return async () => {
    if (inDoubt) await requireFit(client);
  };
}

async function requireFit(client: MongoClient): Promise<void> {
  const unfit = whyUnfit((await client.db('admin').command({ hello: 1 })) as Hello);
  if (unfit) throw new Error(unfit);
}

/** Makes the server give up on a command when the driver does. */
export function timeLimit({ client }: Db): { readonly maxTimeMS: number } {
  return { maxTimeMS: client.options.socketTimeoutMS };
}

function clientFor(url: string): MongoClient {
  // The driver's complaints quote the URL, and after a stray "@" it takes part of the password for the host.
  const malformed = new Error(
    'The MongoDB URL is malformed. Check its hosts and options, and percent-encode any of $ : / ? # [ ] @ in the user name and password.',
  );
  if (url.indexOf('@') !== url.lastIndexOf('@')) throw malformed;
  const inUrl = new URLSearchParams(url.toLowerCase().split('?')[1]);
  const defaults = Object.entries(DEFAULTS).filter(([option]) => !inUrl.has(option.toLowerCase()));
  try {
    return new MongoClient(url, { ...Object.fromEntries(defaults), ...REQUIRED });
  } catch {
    throw malformed;
  }
}

function whyUnfit({ setName, msg, maxWireVersion, isWritablePrimary }: Hello): string | undefined {
  if (maxWireVersion < MIN_WIRE_VERSION) return 'Daybook needs MongoDB 5.0 or later. Upgrade the server.';
  if (setName !== undefined && !isWritablePrimary)
    return 'This member of the replica set is not its primary. Name the members in the URL, without directConnection=true.';
  if (setName !== undefined || msg === 'isdbgrid') return undefined;
  return 'MongoDB is a standalone server, and Daybook needs transactions. Start mongod with "--replSet rs0" and run rs.initiate() once in mongosh; one member is enough.';
}
