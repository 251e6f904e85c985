import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { messageOf, ProblemError, quoted } from '@daybook/kernel';
import { Logger } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { collectDefaultMetrics } from 'prom-client';
import { hasKeys } from '../access/keyring';
import { UnusableKeysFile } from '../access/keys';
import { isLoopback } from '../access/loopback';
import { createHttpApp } from '../http/http-app';
import { JsonLogger, lossyWriter } from '../monitoring/json-logger';
import { Metrics } from '../monitoring/metrics';
import { redacted } from '../monitoring/redact';
import { type Settings, unknownVariables } from '../settings';
import { UnusableWebhooksFile } from '../webhooks/webhooks-file';
import { exitOnSignals } from './signals';

const SHORTEST_SOUND_KEY = 16;
const HEAP_GROWTH_PERCENT = 50;

const logger = new Logger('Server');

export interface Serving {
  readonly app: NestFastifyApplication;
  readonly url: string;
}

/**
 * Makes this process a Daybook server: it listens, logs to standard output, and drains and exits on a signal.
 * Rejects with one line for the operator if it cannot start.
 */
export async function serve(settings: Settings): Promise<Serving> {
  checkHost(settings);
  // On a large machine V8 lets a heap grow to four times what is alive before it collects.
  setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
  // With no core to spare, the collector's helper threads only wait for each other.
  if (availableParallelism() <= 2) setFlagsFromString('--no-parallel-scavenge');
  const app = await open(settings);
  collectDefaultMetrics({ register: app.get(Metrics).registry });
  const url = await listen(app, settings);
  exitOnSignals(app, settings.drainSeconds);
  announce(url, settings);
  return { app, url };
}

async function open(settings: Settings): Promise<NestFastifyApplication> {
  try {
    return await createHttpApp(settings, new JsonLogger(settings.logLevel, lossyWriter(process.stdout)));
  } catch (cause) {
    if (cause instanceof UnusableKeysFile || cause instanceof UnusableWebhooksFile) throw cause;
    // A store's own problem says where it is; the file system's error does not name the setting.
    const where = cause instanceof ProblemError ? '' : ` in --data (DAYBOOK_DATA) ${quoted(settings.data)}`;
    const reason = redacted(messageOf(cause)).replace(/\s+/g, ' ');
    throw new Error(`The book ${quoted(settings.book)}${where} cannot be opened: ${reason}`, { cause });
  }
}

/** Rejects as `serve` would for its host and port, for a caller that has long work to do first. */
export async function checkAddress(settings: Settings): Promise<void> {
  checkHost(settings);
  const probe = createServer((socket) => socket.destroy()).listen(settings.port, settings.host);
  await once(probe, 'listening').catch((cause: unknown) => Promise.reject(notListening(settings, cause)));
  await once(probe.close(), 'close');
}

function checkHost(settings: Settings): void {
  if (!hasKeys(settings) && !isLoopback(settings.host)) {
    throw new Error(
      `--host (DAYBOOK_HOST) is ${settings.host}, but without a key Daybook listens on loopback only. Set DAYBOOK_API_KEY or DAYBOOK_API_KEYS_FILE.`,
    );
  }
}

async function listen(app: NestFastifyApplication, settings: Settings): Promise<string> {
  try {
    await app.listen(settings.port, settings.host);
  } catch (cause) {
    await app.close();
    throw notListening(settings, cause);
  }
  return urlOf(settings.host, (app.getHttpServer().address() as AddressInfo).port);
}

function notListening({ host, port }: Settings, cause: unknown): Error {
  return new Error(
    (cause as NodeJS.ErrnoException).code === 'EADDRINUSE'
      ? `Port ${port} on ${host} is in use. Choose another with --port (DAYBOOK_PORT).`
      : `--host (DAYBOOK_HOST) ${host} with --port (DAYBOOK_PORT) ${port} cannot be listened on: ${messageOf(cause)}`,
    { cause },
  );
}

/** An address that a browser on this machine can open. */
function urlOf(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

function announce(url: string, settings: Settings): void {
  const { book, apiKey } = settings;
  const access = hasKeys(settings) ? 'API keys' : 'this machine only';
  const msg = `Serving the book ${book}. Console: ${url}/ API: ${url}/v1 Docs: ${url}/docs`;
  logger.log({ url, book, access, msg });
  for (const name of unknownVariables()) logger.warn(`${name} is not a setting of Daybook, and is ignored.`);
  if (apiKey !== undefined && apiKey.length < SHORTEST_SOUND_KEY)
    logger.warn(`DAYBOOK_API_KEY has fewer than ${SHORTEST_SOUND_KEY} characters, and could be guessed.`);
}
