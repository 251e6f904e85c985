import { call, caughtUp, sendAll, type Step } from './api';
import { compare, REQUESTS_TO_EACH } from './compare';
import { type Server, startDaybook } from './processes';
import { announce, printTable, whole } from './table';
import { BOUGHT, costedProduct, COSTING_ACCOUNTS } from './workloads';

/** Enough in each instance for every timed request. */
const PLENTY = 10_000;
const owner = 'order';

interface Warehouse {
  readonly server: Server;
  readonly size: number;
  requests: number;
}

/**
 * `lots` has as many instances, layers and locations as the size. `bulk` is one instance, of which one lock has made
 * that many shipments. `laptop` keeps at least that many free serials, and has no costing.
 */
async function warehouseOf(size: number): Promise<Warehouse> {
  announce(`storing ${whole(size)} layers, locations, shipments and serials`);
  const server = await startDaybook();
  await call(server, '/commands', {
    commands: [...COSTING_ACCOUNTS, ...costedProduct('lots'), ...costedProduct('bulk')],
  });
  await call(server, '/inventory', { productId: 'laptop', trackingStrategy: 'SERIAL_NUMBER' });
  const fill = (command: string, bodyAt: (index: number) => object): Promise<void> =>
    sendAll(server, size, (index): Step => ({ command, body: bodyAt(index) }));
  await fill('CreateLocation', (index) => ({ id: `bin-${index}`, name: `Bin ${index}` }));
  await fill('CreateInstance', (index) => ({
    id: `lot-${index}`,
    productId: 'lots',
    quantity: PLENTY,
    location: `bin-${index}`,
    ...BOUGHT,
  }));
  await call(server, '/instances', { productId: 'bulk', quantity: size + PLENTY, ...BOUGHT });
  await call(server, '/locks', { id: 'contract', productId: 'bulk', owner, quantity: size + PLENTY });
  await fill('FulfilLock', () => ({ lockId: 'contract', owner, quantity: 1 }));
  await sendAll(server, size + REQUESTS_TO_EACH, (index) => ({
    command: 'CreateInstance',
    body: { productId: 'laptop', serialNumber: `SN-${index}` },
  }));
  await caughtUp(server);
  return { server, size, requests: 0 };
}

/** Spreads the requests over the whole warehouse. */
function nextIndex(warehouse: Warehouse): number {
  return (++warehouse.requests * 7919) % warehouse.size;
}

function sell(warehouse: Warehouse): Promise<unknown> {
  const location = `bin-${nextIndex(warehouse)}`;
  const lockId = `sale-${warehouse.requests}`;
  const commands = [
    { command: 'LockInventory', body: { id: lockId, productId: 'lots', owner, quantity: 1, location } },
    { command: 'FulfilLock', body: { lockId, owner } },
  ];
  return call(warehouse.server, '/commands', { commands });
}

const REQUESTS: Readonly<Record<string, (warehouse: Warehouse) => Promise<unknown>>> = {
  'A lock, among that many serials': ({ server }) =>
    call(server, '/locks', { productId: 'laptop', owner, quantity: 1 }),
  'A receipt, among that many layers and locations': (warehouse) =>
    call(warehouse.server, '/instances', {
      productId: 'lots',
      location: `bin-${nextIndex(warehouse)}`,
      ...BOUGHT,
    }),
  'A lock at one location, and its fulfilment': sell,
  'Moving part of a lot': (warehouse) =>
    call(warehouse.server, `/instances/lot-${nextIndex(warehouse)}/move`, { to: 'bin-0', quantity: 1 }),
  'A fulfilment, after that many by the same lock': ({ server }) =>
    call(server, '/locks/contract/fulfil', { owner, quantity: 1 }),
  'A return to that lock': ({ server }) => call(server, '/locks/contract/return', { owner, quantity: 1 }),
};

/** Movements in a warehouse of this size, and in one of a tenth of it. */
export async function measureStock(size: number): Promise<void> {
  const warehouses = [await warehouseOf(size / 10), await warehouseOf(size)];
  const rows: string[][] = [];
  for (const [title, request] of Object.entries(REQUESTS))
    rows.push(await compare(title, warehouses, request));
  printTable(['Request', whole(size / 10), whole(size), 'Ratio'], rows);
  for (const { server } of warehouses) await server.stop();
}
