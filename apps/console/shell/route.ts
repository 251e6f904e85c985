import { Store, useStore } from '../ui/store';

export interface Route {
  readonly section: string;
  readonly id: string | undefined;
  readonly params: URLSearchParams;
}

export type Params = Readonly<Record<string, string | null | undefined>>;

/** An id may hold any character. */
function address(section: string, id?: string, params: Params = {}): string {
  const given = Object.entries(params).flatMap(([name, value]) =>
    typeof value === 'string' ? [[name, value]] : [],
  );
  const query = new URLSearchParams(given).toString();
  return `#/${section}${id === undefined ? '' : `/${encodeURIComponent(id)}`}${query && `?${query}`}`;
}

const list =
  (section: string) =>
  (params?: Params): string =>
    address(section, undefined, params);
const item =
  (section: string) =>
  (id: string | number, params?: Params): string =>
    address(section, String(id), params);

/** Every address in the console. They follow the `#`, so that the server has one page to serve. */
export const links = {
  overview: list(''),
  search: list('search'),
  orders: list('orders'),
  order: item('orders'),
  invoices: list('invoices'),
  invoice: item('invoices'),
  stock: list('stock'),
  product: item('stock'),
  locations: list('locations'),
  stockValue: list('stock-value'),
  movements: list('movements'),
  locks: list('locks'),
  prices: list('prices'),
  calculator: item('calculators'),
  component: item('components'),
  accounts: list('accounts'),
  account: item('accounts'),
  transactions: list('transactions'),
  transaction: item('transactions'),
  holds: list('holds'),
  incomeStatement: list('income-statement'),
  balanceSheet: list('balance-sheet'),
  taxes: list('taxes'),
  tax: item('taxes'),
  trialBalance: list('trial-balance'),
  group: list('group'),
  entries: item('entries'),
  log: list('log'),
};

const hash = new Store(location.hash);
window.addEventListener('hashchange', () => hash.set(location.hash));

function parseRoute(text: string): Route {
  const [, section = '', id, query] = /^#?\/?([^/?]*)(?:\/([^?]+)?)?(?:\?(.*))?$/s.exec(text) ?? [];
  return { section, id: id && decoded(id), params: new URLSearchParams(query) };
}

/** An address typed by hand may hold a `%` that escapes nothing. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function useRoute(): Route {
  return parseRoute(useStore(hash));
}

/** Changes the page's settings in its address, where a link, a reload and the way back all find them. */
export function setParams(changed: Params): void {
  const { section, id, params } = parseRoute(location.hash);
  history.replaceState(null, '', address(section, id, { ...Object.fromEntries(params), ...changed }));
  hash.set(location.hash);
}

export function useParam(name: string, initial = ''): [string, (value: string) => void] {
  return [useRoute().params.get(name) ?? initial, (value) => setParams({ [name]: value })];
}

/** A setting that is one of the keys of `options`, whatever the address says. */
export function useChoice<Value extends string>(
  name: string,
  options: Readonly<Record<Value, unknown>>,
  initial: NoInfer<Value>,
): [Value, (value: Value) => void] {
  const [value, set] = useParam(name, initial);
  return [Object.hasOwn(options, value) ? (value as Value) : initial, set];
}
