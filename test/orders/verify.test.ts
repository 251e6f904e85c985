import { rewritten, verifyFolder } from '../audit/sample-book';
import { openBook } from '../support/book';
import type { Loose } from '../support/client';
import { openShop, priced } from './shop';

let sound: string;

beforeAll(async () => {
  const { api, data, close } = await openBook();
  const shop = await openShop(api);
  const [mug, vat] = [await shop.product('mug'), await shop.tax('vat', 20)];
  await shop.receive(mug, 5);
  await shop.place([priced(10, { productId: mug, quantity: 4, taxes: [vat] })], { id: 'o' });
  for (const verb of ['fulfil', 'cancel', 'return'])
    await api.post(`/orders/o/${verb}`, { lines: [{ id: '1', quantity: 1 }] });
  await close();
  sound = data;
});

/** The book with new data in each event of one type. */
function forged(type: string, change: (data: Loose) => object) {
  return rewritten(sound, (body) => {
    const event = JSON.parse(body);
    return event.type === type
      ? JSON.stringify({ ...event, data: { ...event.data, ...change(event.data) } })
      : body;
  });
}

const inLine = (fields: object) => (data: Loose) => ({ lines: [{ ...data.lines[0], ...fields }] });

test('a copy that changes nothing is sound', async () => {
  await expect(verifyFolder(await forged('InvoiceIssued', () => ({})))).resolves.toBeUndefined();
});

test.each<[string, string, (data: Loose) => object]>([
  ['the invoice 3 should have the number 2', 'CreditNoteIssued', () => ({ number: 3 })],
  ['the invoice 1 should have the number 2', 'CreditNoteIssued', () => ({ number: 1 })],
  ['the invoice 1 does not add up', 'InvoiceIssued', () => ({ total: '13' })],
  [
    'the invoice 1 does not add up',
    'InvoiceIssued',
    ({ taxes }) => ({ taxes: [{ ...taxes[0], amount: '1' }] }),
  ],
  [
    'the entries on "s1-sales" are not what the invoice 1 says',
    'InvoiceIssued',
    (data) => ({ ...inLine({ net: '11' })(data), total: '13' }),
  ],
  ['are not what the invoice 2 says', 'CreditNoteIssued', () => ({ transactionId: null })],
  [
    'the entries on "s1-customer" are not what the invoice 2 says',
    'CreditNoteIssued',
    (data) => ({ ...inLine({ net: '0', taxAmounts: ['0'] })(data), taxes: [], total: '0' }),
  ],
  ['more is taken from the order "o" than it had', 'CreditNoteIssued', inLine({ quantity: '2' })],
  ['the parts of the order "o" do not add up to it', 'OrderCancelled', inLine({ quantity: '3' })],
  ['the hold of the order "o" is not what is open', 'OrderCancelled', inLine({ net: '9' })],
  ['the lock of the line "1" of the order "o" is not', 'ResourceUnlocked', () => ({ quantity: '2' })],
])('verify finds that %s, in a forged %s', async (fault, type, change) => {
  await expect(verifyFolder(await forged(type, change))).rejects.toThrow(fault);
});
