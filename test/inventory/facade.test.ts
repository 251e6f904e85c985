import {
  InstanceCriteria,
  InventoryFacade,
  type ProductDefinitionValidator,
  ProductDefinitionValidators,
} from '@daybook/inventory';
import { fail, ok, Quantity, type Result } from '@daybook/kernel';
import { nights, openShop, type Shop } from './shop';

const { any, none, byBatch, bySerial, byProduct, withFeature, custom, where } = InstanceCriteria;

const medicinesNeedALicence: ProductDefinitionValidator = {
  validate: ({ productId }, { features }) =>
    productId === 'aspirin' && !('licence' in features) ? fail('A medicine needs its licence.') : ok(),
};

let shop: Shop;
let inventory: InventoryFacade;
beforeAll(async () => {
  shop = await openShop({ productValidators: [medicinesNeedALicence] });
  inventory = shop.app.get(InventoryFacade);
});

const must = async <T>(answer: Promise<Result<T>>) => (await answer).orThrow();
const codeOf = async (answer: Promise<Result<unknown>>) =>
  ((result) => (result.ok ? 'accepted' : result.error.code))(await answer);

test('a delivery is received, counted, held and shipped piece by piece', async () => {
  const productId = 'tablet';
  const { id: entryId } = await must(
    inventory.createInventoryEntry({ productId, trackingStrategy: 'SERIAL_AND_BATCH' }),
  );
  expect(await must(inventory.getInventoryEntry({ productId }))).toMatchObject({
    id: entryId,
    instanceCount: 0,
    version: 1,
  });
  for (let n = 0; n < 12; n++) {
    const features = { finish: n % 3 ? 'matte' : 'gloss' };
    await must(inventory.createInstance({ productId, serialNumber: `T${n}`, batchId: 'spring', features }));
  }
  const criteria = withFeature('finish', 'gloss');
  const lock = await must(
    inventory.lockInventory({
      productId,
      owner: 'order-1',
      reason: 'ALLOCATION',
      quantity: Quantity.of(4, 'pcs'),
      criteria,
      ttl: 'P7D',
    }),
  );
  expect(await must(inventory.countInstances({ productId }))).toEqual({
    quantity: { amount: '12', unit: 'pcs' },
    instances: 12,
  });
  expect((await must(inventory.listInventoryEntries({ entryId }))).items).toMatchObject([
    { available: { amount: '8' } },
  ]);

  for (const { id } of (await must(inventory.searchInstances({ productId, criteria }))).items) {
    await must(inventory.removeInstance({ instanceId: id, owner: 'order-1' }));
  }
  expect(await must(inventory.getLock({ lockId: lock.id }))).toMatchObject({ status: 'FULFILLED' });
  expect((await must(inventory.listInstances({ batchId: 'spring' }))).items).toHaveLength(8);
  const [sold] = (await must(inventory.listInstances({ serialNumber: 'T0', includeRemoved: true }))).items;
  expect(await must(inventory.getInstance({ instanceId: sold.id }))).toMatchObject({
    status: 'REMOVED',
    resourceId: null,
    removedAt: shop.clock.now(),
  });

  const thisMonth = where({ field: 'removedAt', gte: '2025-05-01', lt: '2025-06-01' });
  expect(
    await must(
      inventory.countInstances({ criteria: byProduct(productId).and(thisMonth), includeRemoved: true }),
    ),
  ).toEqual({ quantity: null, instances: 4 });
});

test('fuel is mapped to a pool, drawn from it and corrected', async () => {
  const [productId, instanceId, resourceId, owner] = ['diesel', 'tanker', 'pump', 'truck'];
  await must(inventory.createInventoryEntry({ productId, trackingStrategy: 'QUANTITY', unit: 'l' }));
  await must(
    inventory.createResource({ productId, id: resourceId, kind: 'POOL', capacity: Quantity.of(200, 'l') }),
  );
  await must(inventory.createInstance({ id: instanceId, productId, quantity: 900, available: false }));
  expect(await must(inventory.mapInstanceToResource({ instanceId, resourceId }))).toMatchObject({
    resourceId,
  });
  const { id: lockId } = await must(inventory.lockInventory({ productId, owner, quantity: '60.3' }));
  await must(inventory.extendLock({ lockId, owner, expiresAt: new Date('2025-06-01') }));
  await must(inventory.fulfilLock({ lockId, owner, quantity: { amount: 100, unit: 'ml' } }));
  expect(await must(inventory.getResource({ productId, resourceId }))).toMatchObject({
    instanceIds: [instanceId],
    total: { amount: '899.9' },
    available: { amount: '139.8' },
    blockades: [{ owner, quantity: { amount: '60.2' }, validity: { to: '2025-06-01T00:00:00.000Z' } }],
  });

  await must(inventory.releaseLock({ lockId, owner }));
  await must(inventory.updateInstance({ instanceId, quantity: 890, note: 'Dipstick' }));
  expect(await must(inventory.unmapInstanceFromResource({ instanceId }))).toMatchObject({
    resourceId: null,
    quantity: { amount: '890' },
  });
  expect((await must(inventory.listResources({ productId }))).items).toMatchObject([
    { id: resourceId, instanceIds: [] },
  ]);
  expect((await must(inventory.listLocks({ owner }))).items).toMatchObject([{ status: 'RELEASED' }]);
});

test('rooms are booked by the night and given up one night at a time', async () => {
  const [productId, owner] = ['double', 'guest'];
  await must(inventory.createInventoryEntry({ productId, trackingStrategy: 'TEMPORAL' }));
  for (const id of ['east', 'west']) {
    await must(inventory.createResource({ productId, id: `${id}-calendar`, kind: 'TEMPORAL' }));
    await must(inventory.createInstance({ id, productId, resourceId: `${id}-calendar` }));
  }
  const stay = await must(inventory.lockInventory({ productId, owner, slots: nights(3, 4) }));
  const period = { productId, from: '2025-06-03', to: '2025-06-05' };
  expect((await must(inventory.getAvailability(period))).items).toEqual([
    { instanceId: 'west', resourceId: 'west-calendar', free: '1', features: {} },
  ]);
  expect((await must(inventory.listBookings(period))).items).toHaveLength(2);
  const statuses: string[] = [];
  for (const { id } of stay.blockades)
    statuses.push((await must(inventory.releaseLock({ lockId: stay.id, owner, blockadeIds: [id] }))).status);
  expect(statuses).toEqual(['ACTIVE', 'RELEASED']);
});

test('a named car is rented once, and a kit is packed and unpacked', async () => {
  const productId = 'van';
  await must(inventory.createInventoryEntry({ productId, trackingStrategy: 'SERIAL_NUMBER' }));
  const { id: instanceId } = await must(inventory.createInstance({ productId, serialNumber: 'V1' }));
  const fleet = await must(
    inventory.createInstance({ productId, serialNumber: 'F1', contents: [instanceId] }),
  );
  const rent = () => codeOf(inventory.lockInventory({ productId, instanceId, owner: 'driver' }));
  expect(await rent()).toBe('ALREADY_LOCKED');
  await must(inventory.unpackInstance({ instanceId: fleet.id }));
  expect([await rent(), await rent()]).toEqual(['accepted', 'ALREADY_LOCKED']);
});

test('validators come from the options and from providers, and guard updates too', async () => {
  const productId = 'aspirin';
  await must(inventory.createInventoryEntry({ productId, trackingStrategy: 'QUANTITY' }));
  expect(await inventory.createInstance({ productId })).toMatchObject({
    error: { code: 'INVALID_INSTANCE', detail: 'A medicine needs its licence.' },
  });
  const { id: instanceId } = await must(inventory.createInstance({ productId, features: { licence: 'L1' } }));
  expect(await codeOf(inventory.updateInstance({ instanceId, features: { licence: null } }))).toBe(
    'INVALID_INSTANCE',
  );

  shop.app
    .get(ProductDefinitionValidators)
    .register({ validate: (_, { batchId }) => (batchId === 'banned' ? fail('Banned.') : ok()) });
  expect(
    await codeOf(inventory.createInstance({ productId, batchId: 'banned', features: { licence: 'L1' } })),
  ).toBe('INVALID_INSTANCE');
  expect((await must(inventory.countInstances({ productId }))).instances).toBe(1);
});

describe('InstanceCriteria', () => {
  const productId = 'paint';
  const [red, large] = [withFeature('hue', 'red'), custom(({ quantity }) => Number(quantity.amount) > 10)];

  beforeAll(async () => {
    await must(inventory.createInventoryEntry({ productId, trackingStrategy: 'BATCH', unit: 'l' }));
    const tins = [
      ['a', 'one', 'red', '2.5', '2025-05-06'],
      ['b', 'one', 'green', '20.1', '2026-01-01'],
      ['c', 'two', 'red', '30.2', null],
      ['d', 'two', 'green', '1', '2025-07-01'],
      ['e', 'two', 'blue', '11', null],
    ] as const;
    for (const [serialNumber, batchId, hue, quantity, expiryDate] of tins) {
      await must(
        inventory.createInstance({
          productId,
          serialNumber,
          batchId,
          quantity,
          features: { hue, expiryDate },
        }),
      );
    }
  });

  test.each([
    ['any', any(), 'abcde'],
    ['none', none(), ''],
    ['bySerial', bySerial('d'), 'd'],
    ['a negated batch', byBatch('two').not(), 'ab'],
    ['two pairs', red.and(byBatch('one')).or(withFeature('hue', 'green').and(byBatch('two'))), 'ad'],
    ['expiring soon', where({ field: 'expiryDate', lt: '2025-08-01' }), 'ad'],
    [
      'a long chain',
      Array.from({ length: 50 }, (_, n) => bySerial(n ? `x${n}` : 'e')).reduce((all, one) => all.or(one)),
      'e',
    ],
    ['custom', large, 'bce'],
    ['custom and a batch', large.and(byBatch('two')), 'ce'],
    ['custom or a feature', large.or(red), 'abce'],
    ['a negation around custom', large.and(red).not(), 'abde'],
    ['a negated alternative', large.or(red).not(), 'd'],
  ])('%s finds the same in a search, a count and memory', async (_, criteria, expected) => {
    const found: string[] = [];
    let cursor: string | null = null;
    do {
      const page = await must(inventory.searchInstances({ productId, criteria, cursor, limit: 2 }));
      expect(page.items.length).toBeLessThanOrEqual(2);
      found.push(...page.items.map(({ serialNumber }) => serialNumber));
      cursor = page.next;
    } while (cursor);
    const all = (await must(inventory.listInstances({ productId }))).items;
    expect(found.join('')).toBe(expected);
    expect(all.filter(criteria.isSatisfiedBy).map(({ serialNumber }) => serialNumber)).toEqual(found);
    expect((await must(inventory.countInstances({ productId, criteria }))).instances).toBe(expected.length);
  });

  test('a custom count is exact, and a lock refuses a custom predicate', async () => {
    expect((await must(inventory.countInstances({ productId, criteria: large }))).quantity).toEqual({
      amount: '61.3',
      unit: 'l',
    });
    expect(
      await codeOf(
        inventory.lockInventory({ productId, owner: 'ann', quantity: 1, criteria: red.and(large) }),
      ),
    ).toBe('VALIDATION_FAILED');
    expect(await codeOf(inventory.searchInstances({ criteria: large, limit: 0 }))).toBe('VALIDATION_FAILED');
  });
});
