import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type BrowserContext, chromium, type Locator, type Page } from 'playwright-core';
import { afterFile, eventually } from '../support/scratch';

const NAMES = ['chromium', 'chromium-browser'];
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];
const MISSING = 'Chromium is not on PATH, and CHROMIUM_PATH does not name it';

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM_PATH || onPath.find((file) => existsSync(file));

export const WIDE = { width: 1280, height: 900 };
export const NARROW = { width: 360, height: 740 };

/** Skips where there is no browser, except in CI, where `visit` then fails. */
export function describeInBrowser(name: string, tests: () => void) {
  if (executablePath || process.env.CI === 'true') return describe(name, tests);
  process.stderr.write(`Skipping "${name}": ${MISSING}.\n`);
  return describe.skip(`${name} (${MISSING})`, tests);
}

/** One for a whole file, so that the console's script is fetched and compiled once. */
let context: Promise<BrowserContext> | undefined;
const pages: Page[] = [];
const faults: string[] = [];

afterFile(async () => (await context)?.browser()?.close());

// In every test: no request leaves the origin, nothing breaks the content security policy, and no script fails.
afterEach(async () => {
  for (const page of pages.splice(0)) {
    await page.evaluate('localStorage.clear()');
    await page.close();
  }
  expect(faults.splice(0)).toEqual([]);
});

export async function visit(url: string, viewport = WIDE) {
  if (!executablePath) throw new Error(MISSING);
  context ??= chromium
    .launch({ executablePath, args: OFFLINE })
    .then((browser) => browser.newContext({ timezoneId: 'UTC' }));
  const page = await (await context).newPage();
  await page.setViewportSize(viewport);
  pages.push(page);
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
  );
  page.on('request', (request) => {
    // The browser draws its own date picker's icon from a data: address.
    if (!request.url().startsWith(`${new URL(url).origin}/`) && !request.url().startsWith('data:'))
      faults.push(request.url());
  });
  await page.goto(url);
  return page;
}

/** Resolves once the page shows something and waits for nothing. */
export async function settled(page: Page) {
  await page.locator('main:has(h1):not(:has([aria-busy=true]))').waitFor();
}

/** Goes to another page of the console, without loading the console again. */
export async function go(page: Page, address: string) {
  await page.evaluate(`new Promise((done) => {
    addEventListener('hashchange', () => setTimeout(done), { once: true });
    location.hash = ${JSON.stringify(address)};
  })`);
  await settled(page);
}

/** The text of whatever is wider than its room, or says that something went wrong. */
export const flawsOf = (page: Page) =>
  page
    .locator('html, .card, dialog, .scroller:has(table), .failure')
    .evaluateAll((all) =>
      all
        .filter((one) => one.scrollWidth > one.clientWidth || one.matches('.failure'))
        .map((one) => one.textContent.slice(0, 200)),
    );

export const press = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true }).click();

export async function search(page: Page, text: string) {
  await page.getByRole('searchbox', { name: 'Search' }).fill(text);
  await page.keyboard.press('Enter');
  await shows(page.getByRole('main'), `For “${text}”`);
  await settled(page);
}

export async function chooseZone(page: Page, zone: string) {
  await page.getByRole('button', { name: 'Time zone' }).click();
  await page.getByRole('combobox', { name: 'Zone' }).selectOption(zone);
  await press(page, 'Use this zone');
}

export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

/** Waits until the element's visible text holds `text`, white space aside. */
export async function shows(element: Locator, text: string) {
  let seen = '';
  await eventually(async () => (seen = oneLine(await element.innerText())).includes(text)).catch(
    () => undefined,
  );
  expect(seen).toContain(text);
}

export async function rowsOf(element: Locator) {
  return (await element.locator('tbody tr').allInnerTexts()).map(oneLine);
}
