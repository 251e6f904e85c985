import type { BatchCommand } from '@daybook/contract';
import { Money } from '@daybook/kernel';
import type { InvoiceView } from '@daybook/orders';
import { type Business, command, euros } from './demo-book';
import { accessories, catalogue, CUSTOMERS, delivery, type Laptop, LAPTOPS } from './goods';
import { post } from './office';

const DELIVERY_SIZE = 16;
const REORDER_LEVEL = 10;
/** An order holds its goods for this long, and then they are shipped. */
const DAYS_TO_SHIP = 3;
const DAYS_TO_PAY_SUPPLIER = 20;

type Task = () => Promise<unknown>;

/** Sells laptops on invoice, from a warehouse and a shop. An order holds them, and is shipped and paid later. */
export const warehouse: Business = async (book) => {
  const free = new Map<Laptop, number>();
  const planned = new Map<number, Task[]>();
  const plan = (day: number, task: Task): unknown => planned.set(day, [...(planned.get(day) ?? []), task]);
  const invoice = async (step: BatchCommand): Promise<Money> => {
    const [{ total }] = (await book.commit(step)) as [InvoiceView];
    return Money.of(total.amount, total.currency);
  };
  let [orders, deliveries] = [1000, 0];

  async function restock(day: number, laptop: Laptop): Promise<void> {
    const [number, unitCost] = [++deliveries, laptop.cost + book.between(-20, 20)];
    await book.commit(...delivery(book, laptop, { number, unitCost, size: DELIVERY_SIZE }));
    free.set(laptop, (free.get(laptop) ?? 0) + DELIVERY_SIZE);
    const bill = { id: `purchase-${number}`, type: 'payment', amount: euros(unitCost * DELIVERY_SIZE) };
    plan(day + DAYS_TO_PAY_SUPPLIER, () =>
      book.commit(post({ ...bill, debit: 'suppliers', credit: 'bank' })),
    );
  }

  function place(id: string, customerAccountId: string, lines: object[], terms: object = {}): BatchCommand {
    const taxed = lines.map((line) => ({ ...line, taxes: ['VAT'] }));
    return command('PlaceOrder', {
      id,
      currency: 'EUR',
      customerAccountId,
      salesAccountId: 'hardware-sales',
      lines: taxed,
      ...terms,
    });
  }

  async function takeOrder(day: number): Promise<void> {
    const [laptop, quantity, number] = [book.pick(LAPTOPS), book.pick([1, 1, 2, 2, 3, 4]), ++orders];
    const [orderId, customer] = [`order-${number}`, book.pick(CUSTOMERS).id];
    const lines = [
      { id: 'laptops', productId: laptop.productId, quantity, component: 'laptops' },
      ...(number % 3 === 1
        ? [{ id: 'batteries', productId: 'battery-pack', quantity, unitPrice: euros(79) }]
        : []),
      { id: 'delivery', description: 'Delivery', unitPrice: euros('9.90') },
    ];
    const discounts = number % 4 === 1 ? [{ name: 'Loyalty', percent: 3, lines: ['laptops'] }] : undefined;
    await book.commit(place(orderId, customer, lines, { discounts, ttl: day === -1 ? 'P7D' : undefined }));
    free.set(laptop, (free.get(laptop) ?? 0) - quantity);
    if (number % 17 === 0) plan(day + 1, () => book.commit(command('CancelOrder', { orderId })));
    else plan(day + DAYS_TO_SHIP, () => ship(day + DAYS_TO_SHIP, orderId, customer, number % 12 === 0));
  }

  async function ship(day: number, orderId: string, customer: string, comesBack: boolean): Promise<void> {
    let owed = await invoice(command('FulfilOrder', { orderId }));
    const giveBack = command('ReturnOrder', { orderId, lines: [{ id: 'laptops', quantity: 1 }] });
    if (comesBack) plan(day + 2, async () => (owed = owed.minus(await invoice(giveBack))));
    const payment = { id: orderId.replace('order', 'payment'), type: 'payment', metadata: { orderId } };
    plan(day + book.between(4, 14), () =>
      book.commit(
        post({ ...payment, debit: 'bank', credit: customer, amount: owed.toJSON(), allocate: 'FIFO' }),
      ),
    );
  }

  function backorder(customer: string, quantity: number): Promise<unknown> {
    const line = { id: 'docks', productId: 'dock', quantity, unitPrice: euros(189) };
    return book.commit(place(`order-${++orders}`, customer, [line], { wait: true }));
  }

  await book.commit(...catalogue(), ...accessories(book));
  plan(-20, () =>
    book.commit(command('UpdateInstance', { instanceId: 'BP-0623', quantity: 78, note: 'Stocktake' })),
  );
  plan(-5, () =>
    book.commit(
      command('LockInventory', {
        productId: 'battery-pack',
        owner: 'goods-inward',
        reason: 'DAMAGE',
        quantity: 2,
      }),
    ),
  );
  plan(-6, () => backorder('law-office', 10));
  plan(-2, () => backorder('town-library', 3));
  return async (day) => {
    for (const laptop of LAPTOPS) if ((free.get(laptop) ?? 0) < REORDER_LEVEL) await restock(day, laptop);
    for (let left = day >= -DAYS_TO_SHIP ? 2 : book.between(0, 2); left > 0; left--) await takeOrder(day);
    for (const task of planned.get(day) ?? []) await task();
  };
};
