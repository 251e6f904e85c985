// Writes the files that follow from the definitions of operations and events. With --check, only says if one is stale.
import 'reflect-metadata';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { clientRoutes } from './client-routes';
import { eventSchemas } from './event-schemas';

const onlyCheck = process.argv.includes('--check');

async function write(filepath: string, content: string): Promise<void> {
  const text = await format(content, { ...(await resolveConfig(filepath)), filepath });
  if (!onlyCheck) return writeFileSync(filepath, text);
  if (readFileSync(filepath, 'utf8') === text) return;
  console.error(`${filepath} is stale. Run: npm run describe`);
  process.exitCode = 1;
}

/** The server is loaded only now, since it reads the events' schemas. */
async function servedDocument(): Promise<string> {
  const { createHttpApp } = await import('../../apps/server/http/http-app');
  const data = mkdtempSync(join(tmpdir(), 'daybook-'));
  const app = await createHttpApp({ data, threads: false }, false);
  try {
    return (await app.inject({ url: '/openapi.json' })).body;
  } finally {
    await app.close();
    rmSync(data, { recursive: true });
  }
}

async function main(): Promise<void> {
  await write('libs/client/routes.ts', clientRoutes());
  await write('apps/server/http/openapi/event-data.json', JSON.stringify(eventSchemas()));
  await write('docs/openapi.json', await servedDocument());
}

void main();
