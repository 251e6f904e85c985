// Runs beside the installed Medusa packages. Answers each message with the operations a second of one run.
const { randomInt } = require('node:crypto');
const { MedusaApp, MedusaAppMigrateUp, MedusaModule } = require('@medusajs/framework/modules-sdk');

const PRODUCTS = 50;
const [clientUrl, work] = process.argv.slice(2);

async function rate(callers, duration, operation) {
  const started = performance.now();
  let done = 0;
  const caller = async () => {
    for (; performance.now() - started < duration * 1000; done++) await operation();
  };
  await Promise.all(Array.from({ length: callers }, caller));
  return done / ((performance.now() - started) / 1000);
}

async function locking(inventory) {
  const items = await inventory.createInventoryItems(
    Array.from({ length: PRODUCTS }, (_, index) => ({ sku: `product-${index}` })),
  );
  await inventory.createInventoryLevels(
    items.map(({ id }) => ({ inventory_item_id: id, location_id: 'store', stocked_quantity: 1e9 })),
  );
  return () =>
    inventory.createReservationItems({
      inventory_item_id: items[randomInt(PRODUCTS)].id,
      location_id: 'store',
      quantity: 1,
    });
}

async function pricing(prices) {
  const { id } = await prices.createPriceSets({
    prices: [
      { amount: 10, currency_code: 'pln', min_quantity: 1, max_quantity: 9 },
      { amount: 8, currency_code: 'pln', min_quantity: 10 },
    ],
  });
  return async () => {
    const quantity = randomInt(1, 21);
    const [price] = await prices.calculatePrices(
      { id: [id] },
      { context: { currency_code: 'pln', quantity } },
    );
    if (price.calculated_amount !== (quantity < 10 ? 10 : 8))
      throw new Error(`A wrong price for ${quantity}.`);
  };
}

async function main() {
  const options = () => ({
    modulesConfig: {
      inventory: { resolve: '@medusajs/inventory' },
      pricing: { resolve: '@medusajs/pricing' },
    },
    sharedResourcesConfig: { database: { clientUrl, driverOptions: { connection: { ssl: false } } } },
  });
  await MedusaAppMigrateUp(options());
  MedusaModule.clearInstances();
  const { modules } = await MedusaApp(options());
  const operation = await (work === 'locks' ? locking(modules.inventory) : pricing(modules.pricing));
  process.on('message', async ({ callers, seconds }) =>
    process.send(await rate(callers, seconds, operation)),
  );
  process.on('disconnect', () => process.exit());
  process.send('ready');
}

void main();
