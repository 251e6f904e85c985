import { balances, openAccounts } from '../support/accounts';
import { type Client, type Loose, money } from '../support/client';

const CHART = {
  stock: 'ASSET',
  customer: 'ASSET',
  supplier: 'LIABILITY',
  vat: 'LIABILITY',
  levy: 'LIABILITY',
  sales: 'REVENUE',
  services: 'REVENUE',
  cogs: 'EXPENSE',
  losses: 'EXPENSE',
};

let shops = 0;

export const amounts = (of: Loose, ...fields: string[]) => fields.map((field) => of[field].amount).join(' ');
export const priced = (unitPrice: string | number, fields = {}) => ({
  unitPrice: money(unitPrice),
  ...fields,
});

/** Accounts of its own within a book that others share, and the steps of trade on them. */
export async function openShop(api: Client, special: Record<string, object> = {}) {
  const prefix = `s${++shops}-`;
  const id = (name: string) => prefix + name;
  const chart = { ...Object.fromEntries(Object.entries(CHART).map(([name, type]) => [name, { type }])) };
  for (const [name, fields] of Object.entries(special)) chart[name] = { ...chart[name], ...fields };
  await openAccounts(
    api,
    Object.fromEntries(Object.entries(chart).map(([name, fields]) => [id(name), fields])),
  );
  const body = (lines: object[], fields = {}) => ({
    currency: 'PLN',
    customerAccountId: id('customer'),
    salesAccountId: id('sales'),
    lines,
    ...fields,
  });
  return {
    id,
    body,
    async product(name: string, fields = {}, method?: string) {
      const productId = id(name);
      await api.post('/inventory', { productId, trackingStrategy: 'QUANTITY', ...fields });
      const accounts = {
        stockAccountId: id('stock'),
        costOfGoodsAccountId: id('cogs'),
        adjustmentAccountId: id('losses'),
      };
      if (method) await api.post(`/inventory/${productId}/costing`, { method, ...accounts });
      return productId;
    },
    receive: (productId: string, quantity: number, unitCost?: number | string, fields = {}) =>
      api.post('/instances', {
        productId,
        quantity,
        ...(unitCost === undefined ? {} : { unitCost: money(unitCost), creditAccountId: id('supplier') }),
        ...fields,
      }),
    tax: async (name: string, rate: number | string, account = 'vat', fields = {}): Promise<string> =>
      (await api.post('/taxes', { name: id(name), rate, accountId: id(account), ...fields })).name,
    place: (lines: object[], fields = {}) => api.post('/orders', body(lines, fields)),
    preview: (lines: object[], fields = {}) => api.post('/orders/preview', body(lines, fields)),
    balances: async (...names: string[]) => (await balances(api, ...names.map(id))).join(' '),
  };
}

export type Shop = Awaited<ReturnType<typeof openShop>>;
