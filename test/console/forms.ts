import type { Locator, Page } from 'playwright-core';
import { press, settled, shows } from './browser';

export async function enter(page: Page, key: string) {
  await page.getByLabel('API key').fill(key);
  await page.keyboard.press('Enter');
}

export async function fill(within: Locator, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values))
    await within.getByLabel(label, { exact: true }).fill(value);
}

/** Sends the form, and expects this refusal under that field, which then has the focus. */
export async function refused(page: Page, submit: string, field: Locator, text: string) {
  await press(page.getByRole('dialog'), submit);
  await shows(page.locator(`[id="${await field.getAttribute('aria-describedby')}"]`), text);
  expect(await field.evaluate((input) => input.matches('[aria-invalid=true]:focus'))).toBe(true);
  expect(await page.getByRole('dialog').evaluate((form) => form.scrollWidth - form.clientWidth)).toBe(0);
}

export async function accepted(page: Page, submit: string, notice: string) {
  await press(page.getByRole('dialog'), submit);
  await shows(page.locator('.notice'), notice);
  await settled(page);
}
