// The exports of other programs, by their headers, with the flags that read them.
import { quoted } from '@daybook/kernel';
import { simplified } from '../read/header';
import type { Source } from '../read/reading';
import type { ImportKind, ImportOptions } from './plan';

interface System {
  readonly name: string;
  readonly kind: ImportKind;
  /** Its header has each of these, or one of each group. */
  readonly has: readonly string[];
  readonly lacks?: string;
  /** These three name columns, and count only for those that a file has. */
  readonly map?: Readonly<Record<string, string>>;
  readonly ignore?: string;
  readonly skipWithout?: string;
  readonly flags?: string;
}

const SHOP = '--default trackingStrategy=QUANTITY --negative-as-zero';
const BANK = '--account bank --counter-account suspense';

const SYSTEMS: readonly System[] = [
  {
    name: "Shopify's products",
    kind: 'instances',
    has: ['Handle|URL handle', 'Variant Inventory Qty|Inventory quantity'],
    map: { Title: 'name', 'Variant SKU': 'productId', 'Variant Inventory Qty': 'quantity' },
    skipWithout: 'Variant SKU|SKU|Variant Inventory Qty|Inventory quantity',
    flags: SHOP,
  },
  {
    name: "Shopify's inventory",
    kind: 'instances',
    has: ['Handle', 'SKU', 'Location', 'On hand|On hand (current)'],
    map: { Title: 'name' },
    ignore: 'Available',
    skipWithout: 'SKU',
    flags: SHOP,
  },
  {
    name: "WooCommerce's products",
    kind: 'instances',
    has: ['SKU', 'In stock?', 'Stock'],
    ignore: 'ID|In stock?',
    skipWithout: 'SKU|Stock',
    flags: SHOP,
  },
  {
    name: "Vendure's products",
    kind: 'instances',
    has: ['sku', 'stockOnHand', 'slug|optionValues|trackInventory'],
    skipWithout: 'sku|stockOnHand',
    flags: SHOP,
  },
  {
    name: "Odoo's products",
    kind: 'instances',
    has: ['Internal Reference|default_code', 'Quantity On Hand|qty_available'],
    map: {
      'Internal Reference': 'productId',
      default_code: 'productId',
      qty_available: 'quantity',
      Cost: 'unitCost',
    },
    ignore: 'ID',
    skipWithout: 'Internal Reference|default_code',
    flags: SHOP,
  },
  {
    name: "Odoo's stock",
    kind: 'instances',
    has: ['Product', 'Location', 'Lot/Serial Number', 'Quantity|On Hand Quantity'],
    map: { 'Lot/Serial Number': 'batchId' },
    ignore: 'ID|Counted Quantity|Available Quantity',
    flags: SHOP,
  },
  {
    name: "Xero's chart of accounts",
    kind: 'accounts',
    has: ['Code', 'Name', 'Type', 'Tax Code'],
    ignore: 'Balance',
  },
  {
    name: "QuickBooks' chart of accounts",
    kind: 'accounts',
    has: ['Type|Account Type', 'Detail Type'],
    map: { 'Full name': 'name' },
    ignore: 'Balance',
    flags: '--skip-totals',
  },
  {
    name: "GnuCash's accounts",
    kind: 'accounts',
    has: ['Type', 'Full Account Name|full_name', 'Placeholder|place_holder'],
    map: { 'Full Account Name': 'id', full_name: 'id', Symbol: 'currency', commoditym: 'currency' },
  },
  {
    name: "Odoo's chart of accounts",
    kind: 'accounts',
    has: ['Code', 'Type|account_type', 'Allow Reconciliation|reconcile'],
    map: { 'Account Currency': 'currency' },
    ignore: 'ID',
  },
  {
    name: "Xero's manual journals",
    kind: 'transactions',
    has: ['Narration', 'AccountCode', 'Amount', 'TaxRate'],
    map: { Narration: 'description', Description: 'entryMetadata.note' },
    flags: '--debits-positive',
  },
  {
    name: "QuickBooks' journal entries",
    kind: 'transactions',
    has: ['Journal No', 'Journal Date', 'Debits', 'Credits'],
    map: { 'Journal No': 'transactionId', 'Account Name': 'accountId' },
    flags: '--accounts-by-name',
  },
  {
    name: "QuickBooks' journal report",
    kind: 'transactions',
    has: ['Transaction Type', 'Num', 'Memo/Description', 'Debit', 'Credit'],
    map: { 'Memo/Description': 'description', 'Account full name': 'accountId' },
    skipWithout: 'Account|Account full name',
    flags: '--accounts-by-name',
  },
  {
    name: "Odoo's journal items",
    kind: 'transactions',
    has: ['Journal Entry|Number', 'Account', 'Label', 'Debit', 'Credit'],
    map: { 'Journal Entry': 'transactionId', Number: 'transactionId', Label: 'description' },
    ignore: 'ID|Currency',
    flags: '--accounts-by-name',
  },
  {
    name: "GnuCash's transactions",
    kind: 'transactions',
    has: ['Transaction ID', 'Full Account Name', 'Amount Num.'],
    map: { 'Full Account Name': 'accountId', 'Amount Num.': 'amount', Memo: 'entryMetadata.memo' },
    flags: '--debits-positive',
  },
  {
    name: "hledger's transactions",
    kind: 'transactions',
    has: ['txnidx', 'account', 'amount'],
    map: { txnidx: 'transactionId' },
    flags: '--debits-positive',
  },
  {
    name: 'a bank statement',
    kind: 'transactions',
    has: ['Sort Code|Subcategory', 'Date|Transaction Date'],
    flags: BANK,
  },
  {
    name: 'a bank statement',
    kind: 'transactions',
    has: [
      'Date|Transaction Date|Posting Date|Booking Date',
      'Amount|Debit|Debit Amount|Paid out|Money out|Withdrawal|Withdrawals',
    ],
    lacks: 'Account|AccountId|Account Code|Account Name|From|From Account|Debit Account',
    flags: BANK,
  },
];

/** What to say if the file comes from a known program and is read without the flags for it. */
export async function suggestionFor(
  { heads }: Source,
  kind: ImportKind,
  options: ImportOptions,
  usualCurrency: () => Promise<string>,
): Promise<string | undefined> {
  for (const { cells } of heads) {
    const titles = new Set(cells.map(simplified));
    const among = (names = ''): string[] =>
      names.split('|').filter((name) => name && titles.has(simplified(name)));
    const system = SYSTEMS.find(({ has, lacks }) => has.every((one) => among(one)[0]) && !among(lacks)[0]);
    // Many a file has a date and an amount.
    if (!system || (system.flags === BANK && kind !== system.kind)) continue;
    const map = Object.entries(system.map ?? {}).filter(([title]) => among(title)[0]);
    const needsCurrency = system.kind === 'accounts' && !among('Symbol|commoditym')[0];
    const flags = [
      ...map.map(([title, field]) => `--map ${quoted(`${title}=${field}`)}`),
      ...among(system.ignore).map((title) => `--ignore-column ${quoted(title)}`),
      ...among(system.skipWithout).map((title) => `--skip-without ${quoted(title)}`),
      ...(needsCurrency ? [`--default currency=${await usualCurrency()}`] : []),
      ...(system.flags ? [system.flags] : []),
    ].join(' ');
    if (system.kind === kind && namesOf(flags).every((name) => name in options)) return undefined;
    const how =
      system.kind === kind ? 'These flags read it' : `Import it as ${system.kind}, with these flags`;
    const yours = needsCurrency ? 'currency' : system.flags === BANK ? 'two accounts' : undefined;
    return `This looks like ${system.name}. ${how}${yours ? `, given your own ${yours}` : ''}:\n${flags} --ignore-unknown`;
  }
  return undefined;
}

/** As the options have them: `--skip-without` is `skipWithout`. */
function namesOf(flags: string): string[] {
  const names = flags.match(/(?<=--)[a-z-]+/g) ?? [];
  return names.map((name) => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()));
}
