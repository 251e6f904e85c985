// Every `daybook` command loads this file, so it must not import the engine or Nest.
import { fail, ok, type Result } from '@daybook/kernel';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** The store that `daybook migrate` copies from. */
export const SOURCE_VARIABLE = 'DAYBOOK_SOURCE_URL';
/** Read by other commands, and by no server. */
const CLIENT_VARIABLES = ['DAYBOOK_URL', SOURCE_VARIABLE];

export interface Settings {
  readonly port: number;
  readonly host: string;
  readonly data: string;
  readonly book: string;
  readonly postgresUrl: string | undefined;
  readonly eventStoreUrl: string | undefined;
  readonly mongoUrl: string | undefined;
  readonly amqpUrl: string | undefined;
  readonly threads: boolean;
  readonly queueLimit: number;
  readonly cacheSize: number;
  readonly apiKey: string | undefined;
  readonly apiKeysFile: string | undefined;
  readonly webhooksFile: string | undefined;
  readonly logLevel: LogLevel;
  readonly feedLimit: number;
  readonly heartbeatSeconds: number;
  readonly requestSeconds: number;
  readonly drainSeconds: number;
}

type Reader<T> = (text: string) => Result<T, string>;

export interface Setting<T> {
  readonly variable: `DAYBOOK_${string}`;
  /** Left out for a setting that may hold a secret, which a flag would show to every user of the machine. */
  readonly flag?: string;
  readonly description: string;
  readonly read: Reader<NonNullable<T>>;
  readonly byDefault: T;
}

function matching(pattern: RegExp, message: string): Reader<string> {
  return (text) => (pattern.test(text) ? ok(text) : fail(message));
}

function integer(min: number, max: number): Reader<number> {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max
      ? ok(Number(text))
      : fail(`must be a whole number from ${min} to ${max}`);
}

function oneOf<T extends string | boolean>(values: readonly T[]): Reader<T> {
  return (text) => {
    const match = values.find((value) => String(value) === text.toLowerCase());
    return match === undefined ? fail(`must be one of ${values.join(', ')}`) : ok(match);
  };
}

const path = matching(/^\P{Cc}{1,4096}$/u, 'must be a path');

export const SETTINGS: { readonly [Key in keyof Settings]: Setting<Settings[Key]> } = {
  port: {
    variable: 'DAYBOOK_PORT',
    flag: '--port <port>',
    description: 'the port to listen on',
    read: integer(0, 65_535),
    byDefault: 3000,
  },
  host: {
    variable: 'DAYBOOK_HOST',
    flag: '--host <host>',
    description: 'the address to listen on',
    read: matching(/^[\w.:%-]{1,255}$/, 'must be a host name or an IP address'),
    byDefault: '127.0.0.1',
  },
  data: {
    variable: 'DAYBOOK_DATA',
    flag: '--data <folder>',
    description: 'where embedded books are kept',
    read: path,
    byDefault: './data',
  },
  book: {
    variable: 'DAYBOOK_BOOK',
    flag: '--book <name>',
    description: 'the book to use',
    // The name becomes part of a path, a stream, a database and a queue, some of which ignore letter case.
    read: matching(/^[a-z0-9][a-z0-9_-]{0,47}$/, 'must be 1 to 48 lower-case letters, digits, "-" or "_"'),
    byDefault: 'main',
  },
  postgresUrl: {
    variable: 'DAYBOOK_POSTGRES_URL',
    description: 'keeps the log and the read models in PostgreSQL',
    read: matching(/^postgres(ql)?:\/\/./, 'must start with postgres:// or postgresql://'),
    byDefault: undefined,
  },
  eventStoreUrl: {
    variable: 'DAYBOOK_EVENTSTORE_URL',
    description: 'keeps the log in EventStoreDB',
    read: matching(/^esdb(\+discover)?:\/\/./, 'must start with esdb:// or esdb+discover://'),
    byDefault: undefined,
  },
  mongoUrl: {
    variable: 'DAYBOOK_MONGO_URL',
    description: 'keeps the read models in MongoDB',
    read: matching(/^mongodb(\+srv)?:\/\/./, 'must start with mongodb:// or mongodb+srv://'),
    byDefault: undefined,
  },
  amqpUrl: {
    variable: 'DAYBOOK_AMQP_URL',
    description: 'takes commands from RabbitMQ and publishes events to it',
    read: matching(/^amqps?:\/\/./, 'must start with amqp:// or amqps://'),
    byDefault: undefined,
  },
  threads: {
    variable: 'DAYBOOK_THREADS',
    description: 'flushes the log and runs the projectors on threads of their own',
    read: oneOf([true, false]),
    byDefault: true,
  },
  queueLimit: {
    variable: 'DAYBOOK_QUEUE_LIMIT',
    description: 'commands that may be under way at once',
    read: integer(1, 1e9),
    byDefault: 50_000,
  },
  cacheSize: {
    variable: 'DAYBOOK_CACHE_SIZE',
    description: 'records that the aggregate cache may hold',
    read: integer(2, 1e9),
    byDefault: 400_000,
  },
  apiKey: {
    variable: 'DAYBOOK_API_KEY',
    description: 'one key with every right',
    read: matching(
      /^[\x21-\x7e]{1,1024}$/,
      'must be up to 1024 ASCII letters, digits or signs, without spaces',
    ),
    byDefault: undefined,
  },
  apiKeysFile: {
    variable: 'DAYBOOK_API_KEYS_FILE',
    flag: '--api-keys-file <file>',
    description: 'the file of named keys with scopes',
    read: path,
    byDefault: undefined,
  },
  webhooksFile: {
    variable: 'DAYBOOK_WEBHOOKS_FILE',
    flag: '--webhooks-file <file>',
    description: 'the file of endpoints that are sent events',
    read: path,
    byDefault: undefined,
  },
  logLevel: {
    variable: 'DAYBOOK_LOG_LEVEL',
    flag: '--log-level <level>',
    description: LOG_LEVELS.join(', '),
    read: oneOf(LOG_LEVELS),
    byDefault: 'info',
  },
  feedLimit: {
    variable: 'DAYBOOK_FEED_LIMIT',
    description: 'live feeds that may be open at once',
    read: integer(0, 10_000),
    byDefault: 256,
  },
  heartbeatSeconds: {
    variable: 'DAYBOOK_HEARTBEAT_SECONDS',
    description: 'how often a quiet live feed shows that it is alive',
    read: integer(1, 3600),
    byDefault: 15,
  },
  requestSeconds: {
    variable: 'DAYBOOK_REQUEST_SECONDS',
    description: 'how long a client may take to send a request',
    read: integer(1, 3600),
    byDefault: 30,
  },
  drainSeconds: {
    variable: 'DAYBOOK_DRAIN_SECONDS',
    description: 'how long a shutdown waits for the requests under way',
    read: integer(0, 3600),
    byDefault: 8,
  },
};

type Texts = Readonly<Partial<Record<string, unknown>>>;

/** A flag wins over its variable. The error names each bad setting, and never repeats its value. */
export function readSettings(flags: Texts, environment: Texts = process.env): Settings {
  const faults: string[] = [];
  const entries = Object.entries<Setting<unknown>>(SETTINGS).map(
    ([key, { variable, flag, read, byDefault }]) => {
      const fromFlag = flag === undefined ? undefined : flags[key];
      const text = fromFlag ?? (environment[variable] === '' ? undefined : environment[variable]);
      if (typeof text !== 'string') return [key, byDefault];
      const result = read(text);
      const name = fromFlag === undefined ? variable : `${flag?.split(' ')[0] ?? ''} (${variable})`;
      if (!result.ok) faults.push(`${name} ${result.error}`);
      return [key, result.ok ? result.value : undefined];
    },
  );
  if (faults.length > 0) throw new Error(`${faults.join('; ')}.`);
  return Object.fromEntries(entries) as Settings;
}

/** Variables that look like settings and are none: most likely misspelt. */
export function unknownVariables(environment: Texts = process.env): string[] {
  const known = [...Object.values(SETTINGS).map(({ variable }) => variable), ...CLIENT_VARIABLES];
  return Object.keys(environment).filter((name) => name.startsWith('DAYBOOK_') && !known.includes(name));
}
