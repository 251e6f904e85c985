import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { step } from '../support/client';
import { type Server, startServer } from '../support/process';
import {
  example,
  exported,
  faultsOf,
  imported,
  importing,
  isFormula,
  ODD_TEXTS,
  ODD_VALUES,
} from './support';

let server: Server;
beforeAll(async () => {
  server = await startServer();
});

test('imports the example with its products, keeps leading zeros, and does so only once', async () => {
  const file = readFileSync(example('instances.csv'));
  expect(await imported(server, 'instances', file)).toBe(
    'Imported 4 instances, 2 products; 0 already there.',
  );
  expect(await imported(server, 'instances', file)).toBe('Imported 0 instances; 4 already there.');
  expect(await server.api.all('/instances?productId=laptop')).toMatchObject([
    { serialNumber: '000451', features: { color: 'Black', ramGb: 16 } },
    { serialNumber: '000452', features: { color: 'Crème', ramGb: 32 } },
  ]);
  expect((await server.api.get('/inventory/coffee')).available).toEqual({ amount: '1052.75', unit: 'kg' });
});

test("reads features as the product's types, and quantities in its unit", async () => {
  const types = { code: 'TEXT', fat: 'NUMBER', raw: 'BOOLEAN', made: 'DATE' };
  const features = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }]));
  await server.api.post('/inventory', {
    productId: 'milk',
    trackingStrategy: 'QUANTITY',
    unit: 'l',
    features,
  });
  const file = `SKU;Qty;Features.code;features.fat;features.raw;features.made
milk;500 ml;42;3,5;no;24.12.2026`;
  await imported(server, 'instances', file);
  expect(await server.api.all('/instances?productId=milk')).toMatchObject([
    { quantity: { amount: '0.5' }, features: { code: '42', fat: 3.5, raw: false, made: '2026-12-24' } },
  ]);
});

test('lists every fault by row, and writes nothing', async () => {
  await server.api.post('/inventory', { productId: 'phone', trackingStrategy: 'SERIAL_NUMBER' });
  await server.api.post('/instances', { id: 'old', productId: 'phone', serialNumber: 'S0' });
  const head = await server.api.head();
  const file = `id,product,serial,qty,tracking,resource,resourceKind
,phone,S1,,,shelf,individual
,phone,S1,,,,
,phone,S0,,,,
,phone,3.53E+14,,,,
,phone,,,,,
,phone,S2,2,,,
,phone,S3,,batch,,
,phone,S4,1 kg,,,
,phone,S5,,,shelf,
,phone,S6,,,nowhere,
old,phone,S7,,,,
,tablet,S8,,,,
`;
  expect(await faultsOf(server, 'instances', file)).toEqual([
    'row 3: the serial "S1" of "phone" is also in row 2.',
    'row 4: the serial "S0" of "phone" is in stock already.',
    expect.stringMatching(/^row 5: serial "3.53E\+14" is in scientific notation/),
    expect.stringMatching(/^row 6: .* needs a serialNumber/),
    expect.stringMatching(/^row 7: .* has a quantity of 1, not 2/),
    'row 8: the trackingStrategy of "phone" is SERIAL_NUMBER, not BATCH.',
    'row 9: qty "1 kg" cannot be counted in pcs.',
    'row 10: the resource "shelf" is INDIVIDUAL, and has its one instance already.',
    expect.stringMatching(/^row 11: "phone" does not have the resource "nowhere"/),
    'row 12: the book has a different instance with the id "old".',
    expect.stringMatching(/^row 13: there is no product "tablet"/),
  ]);
  expect(await server.api.head()).toBe(head);
});

test('points out new products whose ids look alike', async () => {
  const { stderr } = await importing(
    server,
    'instances',
    'sku,tracking\ntea,quantity\nTEA.,quantity',
    '--dry-run',
  );
  expect(stderr).toContain('These look alike, but are different products: "tea", "TEA.".\n');
});

test("words the book's refusals as faults of the file", async () => {
  const file = `id,sku,tracking,available,resource,resourceKind,features.expiryDate,contents
,jar,quantity,false,r,POOL,,
,jar,,,t,TEMPORAL,,
,jar,,,,,soon,`;
  expect(await faultsOf(server, 'instances', file)).toEqual([
    'row 2: an instance that is not available has no resourceId.',
    'row 3: a QUANTITY product cannot have a TEMPORAL resource.',
    'row 4: features.expiryDate must be a date such as 2026-03-31.',
  ]);
});

test('refuses packages that cannot be made', async () => {
  const file = 'id;product;tracking;contents\nloop;box;quantity;["loop"]\nhollow;box;;["ghost"]';
  expect(await faultsOf(server, 'instances', file)).toEqual([
    expect.stringMatching(/^row 2: .*inside itself/),
    expect.stringMatching(/^row 3: the packed instance "ghost" is neither/),
  ]);
});

test('the export makes the same stock in an empty book, and has no formulas', async () => {
  const product = (productId: string, trackingStrategy: string, more = {}) =>
    step('CreateInventoryEntry', { productId, trackingStrategy, ...more });
  const instance = (id: string, productId: string, more = {}) =>
    step('CreateInstance', { id, productId, ...more });
  const rules = { grade: { type: 'NUMBER', required: true, values: [1.125, '2'] } };
  await server.api.post('/commands', {
    commands: [
      // Packages come first in the export, before what they hold.
      product('crate', 'QUANTITY'),
      product('=odd/ product', 'SERIAL_AND_BATCH'),
      product('flour', 'BATCH', { unit: 'kg', features: rules }),
      product('room', 'TEMPORAL'),
      product('modem', 'SERIAL_NUMBER', { serialFormat: 'IMEI' }),
      ...ODD_TEXTS.map((text) =>
        instance(text, '=odd/ product', { serialNumber: `${text}|`, batchId: text.trim() || 'b' }),
      ),
      step('CreateResource', { productId: 'flour', id: '+silo', kind: 'POOL', capacity: '2.125' }),
      instance('f1', 'flour', {
        batchId: 'b',
        quantity: '1.234',
        resourceId: '+silo',
        features: { grade: 1.125 },
      }),
      instance('f2', 'flour', { batchId: 'b', quantity: '7', resourceId: '+silo', features: { grade: '2' } }),
      instance('f3', 'flour', { batchId: 'c', expiryDate: '2020-01-01', features: { grade: 2 } }),
      instance('r1', 'room', { quantity: 4, features: ODD_VALUES }),
      instance('m1', 'modem', { serialNumber: '012345678901234', available: false }),
      instance('inner', 'crate', { contents: ['=1+1', 'f3'] }),
      instance('outer', 'crate', { contents: ['inner', ' lead'] }),
      instance('gone', 'crate'),
      step('RemoveInstance', { instanceId: 'gone' }),
    ],
  });
  const [file, target] = await Promise.all([exported(server, 'instances'), startServer()]);
  expect(parse(file).flat().filter(isFormula)).toEqual([]);
  await imported(target, 'instances', file);

  const stockOf = async ({ api }: Server) => ({
    instances: Object.fromEntries(
      (await api.all('/instances')).map(({ createdAt, ...rest }) => [rest.id, rest]),
    ),
    products: (await api.all('/inventory')).map(
      ({ id, version, resourceCount, mappedResources, ...rest }) => rest,
    ),
    silo: await api.get('/inventory/flour/resources/%2Bsilo'),
  });
  expect(await stockOf(target)).toEqual(await stockOf(server));
});

test('an export has no row or column that says nothing, unless sold-out products are asked for', async () => {
  await imported(server, 'instances', 'sku,qty,tracking\nsaucer,0,quantity');
  const file = await exported(server, 'instances');
  expect(file).toMatch(/^id,productId,.*,productFeatures,features\.[^]*,features\n/);
  expect(file).not.toMatch(/saucer|totalCost/);
  expect(await exported(server, 'instances', '--sold-out')).toContain('\n,saucer,,,0,pcs,');
});
