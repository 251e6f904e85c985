import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkAddress, serve } from '../../server/process/serve';
import type { Settings } from '../../server/settings';
import { fillDemo } from './fill';

export async function runDemo(settings: Settings): Promise<void> {
  await checkAddress(settings);
  // A signal that nobody handles would end the process without its `exit` event.
  const exit = (): never => process.exit(0);
  process.on('SIGINT', exit).on('SIGTERM', exit).on('SIGHUP', exit);
  const data = mkdtempSync(join(tmpdir(), 'daybook-demo-'));
  process.on('exit', () => rmSync(data, { recursive: true, force: true, maxRetries: 3 }));

  console.log('Filling a throwaway book with three months of business…');
  await fillDemo(data, new Date().toISOString().slice(0, 10));
  const { url } = await serve({ ...settings, data });
  // The server now handles these two, and closes the book before it exits.
  process.off('SIGINT', exit).off('SIGTERM', exit);
  console.log(tour(url));
}

function tour(url: string): string {
  return `
The demo is ready at ${url}/

  Open orders               ${url}/#/orders?status=OPEN
  An invoice                ${url}/#/invoices/1
  Laptops and their cost    ${url}/#/stock/laptop-14
  A hotel's calendar        ${url}/#/stock/hotel-room
  A charging tariff         ${url}/#/components/charging-session
  The income statement      ${url}/#/income-statement
  The live log              ${url}/#/log
  The API                   ${url}/docs

Ctrl-C stops it and deletes the book.`;
}
