import { parse } from 'csv-parse/sync';
import { money, step } from '../support/client';
import { type Server, startServer } from '../support/process';
import { balancesOf, exported, exporting, faultsOf, imported, importing, rehearsed } from './support';

const CHART = `id,name,type,group
stock,Stock,asset,Current assets
debtor,Debtor,asset,Current assets
supplier,Supplier,liability,
vat,VAT,liability,
sales,=Sales,revenue,
sold,Cost of sales,expense,
lost,Shrinkage,expense,`;
const DELIVERY = `sku,name,costing,qty,warehouse,location name,unit cost,received
tea,Green tea,fifo,3,A1,Front shelf,2.50,2026-02-02
tea,,,4,B2,,3.3333,2026-02-03
tin,Tin,average,2,A1,,1.00,2026-02-02
tin,,,1,,,1.01,2026-02-03
urn,Urn,specific,1,,,70.00,2026-02-02
urn,,,2,,,45.00,2026-02-03
lid,Lid,fifo,0,,,,`;
const TERMS = [
  'tracking=quantity',
  'stockAccountId=stock',
  'costOfGoodsAccountId=sold',
  'adjustmentAccountId=lost',
  'creditAccountId=supplier',
].flatMap((pair) => ['--default', pair]);

let source: Server;
let target: Server;
beforeAll(async () => {
  [source, target] = await Promise.all([startServer(), startServer()]);
  await imported(source, 'accounts', CHART, '--default', 'currency=PLN');
  expect(await imported(source, 'instances', DELIVERY, ...TERMS)).toBe(
    'Imported 6 instances, 4 products, 2 locations; 0 already there.',
  );
  const lines = [{ productId: 'tea', quantity: 4, unitPrice: money(10), taxes: ['VAT'] }];
  const order = { id: '+o1', currency: 'PLN', customerAccountId: 'debtor', salesAccountId: 'sales', lines };
  await source.api.post('/commands', {
    commands: [
      step('DefineTax', { name: 'VAT', rate: 23, accountId: 'vat' }),
      step('PlaceOrder', { ...order, fulfil: true }),
      step('ReturnOrder', { orderId: '+o1', lines: [{ id: '1', quantity: 1 }] }),
      step('RevalueStock', { productId: 'urn', amount: money(10), accountId: 'supplier' }),
    ],
  });
});

test('the statements are written with their groups and totals', async () => {
  const [income, balances] = await Promise.all([
    exported(source, 'income-statement', '--metadata', 'orderId=+o1'),
    exported(source, 'balance-sheet', '--currency', 'pln', '--to', '2026-02-03'),
  ]);
  expect(income).toBe(`section,kind,name,accountId,amount,currency
revenue,line,'=Sales,sales,30.00,PLN
revenue,total,,,30.00,PLN
expenses,line,Cost of sales,sold,8.12,PLN
expenses,total,,,8.12,PLN
profit,total,,,21.88,PLN
`);
  expect(balances).toBe(`section,kind,name,accountId,amount,currency
assets,line,Current assets,,79.50,PLN
assets,total,,,79.50,PLN
liabilities,line,Supplier,supplier,79.50,PLN
liabilities,total,,,79.50,PLN
equity,total,,,0.00,PLN
earnings,total,,,0.00,PLN
`);
});

test('invoices and movements are written with signs that add up', async () => {
  const [invoices, movements] = await Promise.all([
    exported(source, 'invoices'),
    exported(source, 'movements', '--product', 'tea', '--location', 'A1', '--to', '2026-03-01'),
  ]);
  expect(parse(invoices, { columns: true })).toMatchObject([
    { number: '1', orderId: "'+o1", net: '40.00', tax: '9.20', total: '49.20', cost: '10.83' },
    { number: '2', type: 'CREDIT_NOTE', net: '-10.00', tax: '-2.30', total: '-12.30', rounding: '0.00' },
  ]);
  expect(parse(movements, { columns: true })).toMatchObject([
    { type: 'RECEIPT', location: 'A1', quantity: '3', value: '7.50', appliesAt: '2026-02-02T00:00:00.000Z' },
  ]);
});

test('the exports make a book with the same stock, value and balances, and say what they leave out', async () => {
  const [accounts, transactions, instances] = await Promise.all([
    exported(source, 'accounts'),
    exported(source, 'transactions'),
    exporting(source, 'instances'),
  ]);
  expect(instances.stderr).toContain('past movements are left out');
  const files = { accounts, transactions, instances: instances.stdout };
  for (const [kind, file] of Object.entries(files)) await imported(target, kind, file);

  const stockOf = async ({ api }: Server) => ({
    products: (await api.all('/inventory')).map(({ productId, name, onHand, costing, value }) => ({
      productId,
      name,
      onHand,
      costing,
      value,
    })),
    levels: new Set(await api.all('/stock-levels')),
    locations: new Set(await api.all('/locations')),
    urns: await api.all('/inventory/urn/layers'),
    assets: (await api.get('/reports/balance-sheet?currency=PLN&to=2026-02-03')).assets,
  });
  expect(await stockOf(target)).toEqual(await stockOf(source));
  expect(await balancesOf(target.api)).toEqual({
    ...(await balancesOf(source.api)),
    'stock (carried over)': '0.00',
  });

  for (const book of [source, target]) {
    const head = await book.api.head();
    for (const [kind, file] of Object.entries(files)) await imported(book, kind, file);
    expect(await book.api.head()).toBe(head);
  }
});

test('a count posts what it finds and loses, by location', async () => {
  await imported(source, 'instances', 'sku,location,qty,unit cost\ntin,A1,1,\ntin,B2,2,4.00', '--count');
  expect((await source.api.get('/inventory/tin')).onHand.amount).toBe('4');
  expect((await balancesOf(source.api)).lost).toBe('7.00');
});

test('a cost that may be misread, or is not stored, is warned of', async () => {
  const file = 'sku,qty,cost,tracking,credit account\nlid,5,2.00,,supplier\nbag,5,2.00,quantity,';
  expect((await rehearsed(source, 'instances', file)).warnings).toEqual([
    expect.stringMatching(/^row 2: 2 is read as the cost of all 5/),
    expect.stringMatching(/^row 3: the cost is not stored/),
  ]);
});

test('a late row is checked with all that it needs, however much that is', async () => {
  const rows = Array.from(
    { length: 250 },
    (_, index) => `p${index},fifo,1,shelf ${index},${index < 249 ? '1' : ''}`,
  );
  expect(
    await faultsOf(source, 'instances', `sku,costing,qty,location,unit cost\n${rows.join('\n')}`, ...TERMS),
  ).toEqual([expect.stringMatching(/^row 251: .*cost/)]);
});

test('costing, control and closed periods refuse a file before any of it is written', async () => {
  await source.api.post('/periods/close', { until: '2026-03-01' });
  const head = await source.api.head();
  const stock = `sku,qty,unit cost,credit account,received
lid,1,1,supplier,
lid,2,,,
lid,3,1,nobody,
lid,4,1,supplier,2026-02-20`;
  expect(await faultsOf(source, 'instances', stock)).toEqual([
    expect.stringMatching(/^row 3: .*cost/),
    expect.stringMatching(/^row 4: .*"nobody"/),
    expect.stringMatching(/^row 5: .*closed/),
  ]);
  const postings =
    'date,from,to,amount\n2026-03-01,lost,vat,1\n2026-02-28,lost,vat,1\n2026-03-01,stock,vat,1';
  expect(await faultsOf(source, 'transactions', postings)).toEqual([
    expect.stringMatching(/^row 3: .*closed/),
    expect.stringMatching(/^row 4: .*belongs to its stock/),
  ]);
  expect((await importing(source, 'accounts', CHART, '--count')).stderr).toContain(
    '--count is for instances',
  );
  expect(await source.api.head()).toBe(head);
});
