// Asks every query with each of its parameters, and holds what reaches MongoDB against the indexes that exist.
// It shows that an index fits; which one a real planner takes is beyond a double.
import 'reflect-metadata';
import { dtoSchema } from '@daybook/contract';
import { type Operation, OPERATIONS } from '../../apps/server/http/operations';
import { conjunctsOf, type Index } from '../doubles/mongodb/table';
import { openBook } from '../support/book';
import { type Client, type Loose, money } from '../support/client';
import { startMongoDouble } from '../support/mongodb';

const ORDER = {
  currency: 'PLN',
  customerAccountId: 'x',
  salesAccountId: 'y',
  lines: [{ unitPrice: money(1), taxes: ['x'] }],
};

const SAMPLES: Record<string, unknown> = {
  currency: 'PLN',
  from: '2020-01-01',
  to: '2020-01-02',
  expiresBefore: '2020-01-02',
  criteria: { field: 'features.colour', eq: 'red' },
  points: [{}],
  limit: 1,
  metadata: { colour: 'red' },
  features: { colour: 'red' },
};

/** No index finds part of a name. */
const KNOWN_WALKS = / q$/;

/** One of everything, each with the id "x" but the entry, whose id is returned. */
async function fill(api: Client) {
  for (const id of ['x', 'y']) await api.post('/accounts', { id, name: id, type: 'ASSET', currency: 'PLN' });
  await api.post('/transfers', { id: 'x', from: 'x', to: 'y', amount: money(1) });
  await api.post('/holds', { id: 'x', accountId: 'x', amount: money(1) });
  await api.post('/inventory', { productId: 'x', trackingStrategy: 'QUANTITY' });
  await api.post('/inventory/x/resources', { id: 'x', kind: 'POOL' });
  await api.post('/locations', { id: 'x', name: 'x' });
  await api.post('/instances', { id: 'x', productId: 'x', resourceId: 'x' });
  await api.post('/locks', { id: 'x', productId: 'x', owner: 'x', quantity: 1 });
  await api.post('/calculators', { name: 'x', type: 'SIMPLE_FIXED', amount: money(1) });
  await api.post('/components', { name: 'x', calculator: 'x' });
  await api.post('/quotes', { id: 'x', component: 'x' });
  await api.post('/taxes', { name: 'x', rate: 5, accountId: 'y' });
  await api.post('/orders', { ...ORDER, id: 'x', fulfil: true });
  return (await api.get('/entries')).items[0].id;
}

/** The required parameters alone, and then with each of the others. */
function variantsOf({ dto }: Operation, samples: typeof SAMPLES) {
  const { properties, required }: Loose = dtoSchema(dto);
  const sample = (name: string) => {
    const { type, examples, enum: choices } = properties[name];
    const byType = {
      integer: 1,
      boolean: true,
      object: {},
      string: examples ? new Date().toISOString() : 'x',
    };
    return [name, samples[name] ?? choices?.[0] ?? byType[type as 'string']];
  };
  const optional = Object.keys(properties).filter((name) => !required.includes(name) && name !== 'cursor');
  return [[], ...optional.map((name) => [name])].map((extra) => ({
    extra,
    params: Object.fromEntries([...required, ...extra].map(sample)),
  }));
}

function ask(api: Client, { method, path, pathFields, fieldsInQuery }: Operation, params: Loose) {
  const rest = Object.entries(params).filter(([name]) => !pathFields.includes(name));
  const url = path.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(params[name]));
  const dotted = rest.flatMap(([name, value]) =>
    typeof value === 'object'
      ? Object.entries(value!).map(([key, one]) => [`${name}.${key}`, one])
      : [[name, value]],
  );
  if (fieldsInQuery) return api.get(`${url}?${new URLSearchParams(dotted as string[][])}`);
  return api.ok(method, url, Object.fromEntries(rest));
}

/** Whether the index narrows the filter, if there is one, and gives the order or bounds a period to be sorted. */
function serves({ key, partialFilterExpression }: Index, filter: object, order: string[]) {
  const tests = conjunctsOf(filter);
  const pinned = tests.flatMap(([field, test]) => ('$eq' in test ? field : []));
  const narrowed = tests.flatMap(([field, test]) => ('$exists' in test ? [] : field));
  const fields = Object.keys(key);
  if (fields[0] === '_id' && pinned.includes('_id')) return true;
  const free = fields.filter((field) => !pinned.includes(field));
  const ordered = order.filter((field) => !pinned.includes(field)).every((field, at) => free[at] === field);
  if (narrowed.length > 0) return (ordered || narrowed.includes(free[0])) && narrowed.includes(fields[0]);
  return ordered && (!partialFilterExpression || tests.some(([field]) => field === fields[0]));
}

test('an index fits every query of every module, but for the known exceptions', async () => {
  const double = await startMongoDouble();
  const { api } = await openBook({ mongoUrl: double.url });
  const samples = { ...SAMPLES, entryId: await fill(api), atPosition: await api.head() };

  let asking = '';
  const [searched, walks] = [new Set<string>(), new Set<string>()];
  double.on('command', (name, command) => {
    if ((name !== 'find' && name !== 'aggregate') || command[name].startsWith('_')) return;
    const { indexes } = double.tables.get(`${command.$db}.${command[name]}`)!;
    const filter = command.filter ?? command.pipeline[0].$match;
    const order = Object.keys(command.sort ?? {});
    const all = [{ name: '_id_', key: { _id: 1 } }, ...indexes];
    searched.add(command[name].split('.')[0]);
    if (!all.some((index) => serves(index, filter, order))) walks.add(asking);
  });
  for (const operation of OPERATIONS.filter(({ query, name }) => query && name !== 'PreviewOrder')) {
    for (const { extra, params } of variantsOf(operation, samples)) {
      asking = [operation.name, ...extra].join(' ');
      await ask(api, operation, params);
    }
  }

  expect([...searched]).toEqual(expect.arrayContaining(['entries', 'instances', 'holds', 'quotes']));
  expect([...walks].filter((query) => !KNOWN_WALKS.test(query))).toEqual([]);
});
