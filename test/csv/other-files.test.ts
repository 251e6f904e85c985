import { strToU8, zipSync } from 'fflate';
import { money } from '../support/client';
import { type Server, startServer } from '../support/process';
import { balancesOf, faultsOf, imported, importing, open, rehearsed } from './support';
import { type Cell, workbook } from './workbook';

let server: Server;
beforeAll(async () => {
  server = await startServer();
  const names = {
    till: 'Cash desk',
    fees: 'Card fees',
    suspense: 'Suspense',
    bank: 'Bank',
    twin: 'card FEES',
  };
  for (const [id, name] of Object.entries(names)) await open(server.api, id, { name });
});

const like = (pattern: RegExp) => expect.stringMatching(pattern);
const onHand = async (id: string) => (await server.api.get(`/inventory/${id}`)).onHand.amount;

/** The entries that a file would post, and the warnings. */
async function posted(file: string | Buffer, ...flags: string[]) {
  const { rows, warnings } = await rehearsed(server, 'transactions', file, ...flags);
  return [...rows.map((row) => /": ([^;]*)/.exec(row)![1]!.replace(/"| PLN/g, '')), ...warnings];
}

describe('amounts', () => {
  const FEE = 'debit fees 4.20, credit till 4.20';
  const dated = (...rows: string[]) =>
    rows.map((row, index) => `${index ? '2026-06-01' : 'date'};${row}`).join('\n');

  test.each([
    ['account;amount', 'fees;4,20 DR', 'till;zł 4,20Cr.'],
    ['account;amount;debit;credit', 'fees;4.2;4.2;', 'till;4.2;;4.2'],
    ['account;amount;debit;credit', 'fees;-4.2;4.2;0', 'till;4.2;0;4.2'],
    ['account;debit;credit', 'fees;4.20;zł -', 'till;–;4.20'],
    ['account;debit;credit;currency', 'fees;4.20;;zł', 'till;;4.20;pln'],
  ])('%s: %s', async (...rows) => {
    expect(await posted(dated(...rows))).toEqual([FEE]);
  });

  test('a bare sign is warned of, unless a flag says what it means', async () => {
    const file = dated('account;amount', 'fees;-4.20', 'till;4.20');
    expect(await posted(file)).toEqual([
      FEE,
      like(/^row 2: -4.20 is read as a debit of "fees".*--debits-positive/),
    ]);
    expect(await posted(file, '--credits-positive')).toEqual([FEE]);
    expect(await posted(file, '--debits-positive')).toEqual(['credit fees 4.20, debit till 4.20']);
    const chart = 'id,type,currency,balance\nvan,asset,PLN,9\nloan,liability,PLN,-9';
    expect((await rehearsed(server, 'accounts', chart)).warnings).toEqual([
      like(/^row 2: 9 .* credit of "van"/),
    ]);
  });

  test('where only credits are marked, the rest are debits', async () => {
    const file = dated('account;amount', 'fees;4.20', 'till;4.20 CR');
    expect(await posted(file)).toEqual([FEE, like(/^row 2: 4.2 is read as a debit/)]);
  });

  test('a line of zero makes no entry, but an empty one or a contradiction is a fault', async () => {
    const file = dated('account;debit;credit', 'bank;0;0', 'fees;4.2;0', 'bank;-;-', 'till;0;4.2');
    expect(await posted(file)).toEqual([FEE, like(/^row 2: .*zero/), like(/^row 4: .*zero/)]);
    const faulty = dated('account;amount;debit;credit', 'fees;;;', 'fees;5;4;', 'fees;4 Cr;4;');
    expect(await faultsOf(server, 'transactions', faulty)).toEqual([
      'row 2: the amount is missing or zero.',
      'row 3: the amount of 5 does not agree with the debit of 4.',
      like(/^row 4: .*does not agree/),
    ]);
  });

  test('a transaction without a date is a fault among dated ones, and else is warned of', async () => {
    const file = (first: string) => `date,from,to,amount\n${first},fees,till,4.2\n,fees,till,4.2`;
    expect(await faultsOf(server, 'transactions', file('2026-06-01'))).toEqual([
      like(/^row 3: the date is missing/),
    ]);
    expect(await posted(file(''))).toEqual([FEE, FEE, like(/^row 2: is dated now/)]);
  });

  test('undated rows that join a balanced transaction are warned of', async () => {
    const file = 'date,account,debit,credit\n2026-06-01,fees,1,\n,till,,1\n,fees,2,\n,till,,2';
    expect((await posted(file)).slice(1)).toEqual([like(/^row 4: has no date, and joins .* row 2/)]);
  });

  test("a statement's balance is pointed out, and flags that are given are not suggested", async () => {
    const file = 'date,memo,amount\n2026-06-01,Balance b/f,90\n2026-06-02,Fee,-1';
    const flags = ['--account', 'bank', '--counter-account', 'suspense'];
    expect((await posted(file, ...flags)).slice(2)).toEqual([like(/^row 2: .*looks like a balance/)]);
    expect((await importing(server, 'transactions', `${file}x!`, ...flags)).stderr).toMatch(
      /not a number.\n$/,
    );
  });

  test('an account that is given by its name is pointed out, and taken if it is the only one', async () => {
    const file = (name: string) => dated('from;to;amount', `fees;${name};4.2`);
    expect(await faultsOf(server, 'transactions', file('cash desk'))).toEqual([like(/has the id "till"/)]);
    expect(await posted(file('cash desk'), '--accounts-by-name')).toEqual([FEE]);
    expect(await faultsOf(server, 'transactions', file('Card fees'), '--accounts-by-name')).toEqual([
      like(/Several .* "fees", "twin"/),
    ]);
  });

  describe('in a statement', () => {
    const OF_TILL = ['--account', 'till', '--counter-account', 'fees'];
    const BOTH_WAYS = [FEE, 'debit till 9.00, credit fees 9.00'];

    test.each([
      [['amount', '-4.20', '9'], []],
      [['paid out;paid in', '4.20;', ';9'], []],
      [['money out;money in', '-4.20;', ';9'], []],
      [
        ['debit;credit', '4.20;', ';9'],
        [like(/^row 2: 4.2 is read as money out of "till", because to a bank/)],
      ],
      [['amount;transaction type', '4.20;debit', '9;credit'], [like(/to a bank/)]],
      [['amount', '4.20 Dr', '9 Cr'], [like(/to a bank/)]],
    ])('%j', async (rows, warnings) => {
      expect(await posted(dated(...rows), ...OF_TILL)).toEqual([...BOTH_WAYS, ...warnings]);
    });

    test("a card's charges may be positive", async () => {
      expect(await posted(dated('amount', '4.20', '-9'), ...OF_TILL, '--credits-positive')).toEqual(
        BOTH_WAYS,
      );
      expect((await posted(dated('amount', '4.20'), ...OF_TILL))[1]).toMatch(
        /money into "till".*none is negative/,
      );
    });

    test('a row is not posted again under another counter account', async () => {
      const file = dated('amount', '-1.11');
      await imported(server, 'transactions', file, ...OF_TILL);
      expect(await faultsOf(server, 'transactions', file, ...OF_TILL.with(3, 'suspense'))).toEqual([
        like(/different transaction/),
      ]);
    });
  });

  test('money that is held counts toward a limit', async () => {
    await open(server.api, 'prepaid', { minBalance: '-10' });
    await server.api.post('/holds', { accountId: 'prepaid', amount: money(8) });
    expect(
      await faultsOf(server, 'transactions', dated('from;to;amount', 'prepaid;till;2', 'prepaid;till;1')),
    ).toEqual([like(/^row 3: .*-11.00 PLN/)]);
  });
});

describe('quantities', () => {
  const stock = (file: string, ...flags: string[]) =>
    importing(server, 'instances', file, '--default', 'trackingStrategy=QUANTITY', ...flags);

  test.each(['Stock', 'On hand', 'Qty on hand', 'stock_level', 'Current Stock', 'In stock', 'Available'])(
    'under %s',
    async (title) => {
      const { stderr } = await stock(`item,${title}\nbowl,1\njug,0\n`, '--dry-run');
      expect(stderr.match(/CreateInstance .*/g)).toEqual([like(/productId=bowl quantity=1 available=true/)]);
      expect(stderr.includes('is read as the quantity')).toBe(/^(In|Av)/.test(title));
    },
  );

  test('beside serials, 1 and 0 under Available stay yes and no', async () => {
    const { rows } = await rehearsed(server, 'instances', 'sku,serial,available,tracking\ndrill,D1,0,serial');
    expect(rows[1]).toMatch(/quantity=1 available=false/);
  });

  test('an empty one is a fault, except of a serial, and a missing column is warned of', async () => {
    const file = 'sku,serial,qty,tracking\ndrill,D1,,serial\nbowl,,,quantity\nbowl,,-2,';
    expect(await faultsOf(server, 'instances', file)).toEqual([
      like(/^row 3: the quantity is missing/),
      like(/^row 4: .*--negative-as-zero/),
    ]);
    expect((await stock('sku\nbowl', '--dry-run')).stderr).toMatch(/Warning: row 2: is 1 pcs/);
  });

  test('a second count is warned of, and --count sets the stock however often it returns to a figure', async () => {
    const count = async (cups: number, ...flags: string[]) =>
      stock(`sku,qty\ncup,${cups}\nsaucer,4`, ...flags);
    await count(7);
    expect((await count(9)).stderr).toMatch(
      /^Warning: row 2: adds 9 to the 7 of "cup" on hand.*--count\.\n$/,
    );
    for (const cups of [9, 3, 9, 0, 7, 0, 7]) {
      expect(await count(cups, '--count')).toMatchObject({ code: 0, stderr: '' });
      expect([await onHand('cup'), await onHand('saucer')]).toEqual([String(cups), '4']);
    }
    expect((await count(7, '--count')).stdout).toBe('Imported 0 instances; 2 already there.\n');

    await server.api.post('/locks', { productId: 'saucer', owner: 'me', quantity: 3 });
    expect((await stock('sku,qty\ncup,8\nsaucer,2', '--count')).stderr).toMatch(
      /a fault:\n {2}row 3: .*held/,
    );
    expect(await onHand('cup')).toBe('7');
  });

  test('a count of serials adds those that are new, and removes those of 0', async () => {
    await imported(server, 'instances', 'sku,serial,tracking\nsaw,S1,serial\nsaw,S2,');
    await imported(server, 'instances', 'sku,serial,qty\nsaw,S1,\nsaw,S2,0\nsaw,S3,', '--count');
    expect(await server.api.all('/instances?productId=saw')).toMatchObject([
      { serialNumber: 'S1' },
      { serialNumber: 'S3' },
    ]);
  });

  test('a count that does not say which goods have changed is warned of, or refused for serials', async () => {
    const stock =
      'sku,tracking,serial,batch,qty\ndrill,serial,d1,,1\ndrill,,d2,,1\nresin,batch,,g1,3\nresin,,,g2,3';
    await imported(server, 'instances', stock);
    expect(await faultsOf(server, 'instances', 'sku,qty\ndrill,1', '--count')).toEqual([
      like(/^row 2: does not say which serialNumber of "drill"/),
    ]);
    expect((await rehearsed(server, 'instances', 'sku,qty\ndrill,0\nresin,5', '--count')).warnings).toEqual([
      like(/^row 3: does not say which batchId of "resin"/),
    ]);
  });

  test('a count goes by batch, and leaves the others alone', async () => {
    await imported(server, 'instances', 'sku,lot,qty,tracking\nglue,a,5,lot\nglue,b,6,\nglue,c,1,');
    await imported(server, 'instances', 'sku,lot,qty\nglue,a,1\nglue,a,2\nglue,c,0\nglue,d,8', '--count');
    const left = await server.api.all('/instances?productId=glue');
    expect(left.map(({ batchId, quantity }) => batchId + quantity.amount)).toEqual(['a3', 'b6', 'd8']);
  });
});

describe('the exports of other programs', () => {
  /** Refused as it is, and imported with the flags that the refusal suggests. */
  async function withSuggestedFlags(kind: string, name: string, ...lines: string[]) {
    const file = lines.join('\r\n');
    const { code, stderr } = await importing(server, kind, file);
    expect([code, stderr]).toEqual([1, expect.stringContaining(`This looks like ${name}`)]);
    const flags = stderr
      .trim()
      .split('\n')
      .at(-1)!
      .match(/"[^"]*"|\S+/g)!;
    return imported(server, kind, file, ...flags.map((flag) => flag.replaceAll('"', '')));
  }

  test.each([
    [
      "Shopify's products",
      'Handle,Title,Body (HTML),Type,Option1 Value,Variant SKU,Variant Grams,Variant Inventory Qty,Variant Price,Image Src,Cost per item',
      'scarf,Scarf,"<p>Warm,\nsoft</p>",Wool,Red,#-a,120,14,30.00,a.jpg,11.00',
      'scarf,,,,Blue,#-b,120,-1,30.00,,11.00',
      'scarf,,,,,,,,,b.jpg,',
    ],
    [
      "Shopify's inventory",
      'Handle,Title,SKU,HS Code,Location,Incoming,Unavailable,Committed,Available,On hand',
      'scarf,Scarf,#-a,,Shop,5,0,2,12,14',
      'scarf,Scarf,#-b,,Shop,not stocked,not stocked,not stocked,not stocked,not stocked',
    ],
    [
      "WooCommerce's products",
      'ID,Type,SKU,Name,Published,"In stock?",Stock,"Low stock amount","Regular price",Parent',
      '70,variable,#,Scarf,1,1,,,,',
      '71,variation,#-a,Scarf - Red,1,1,14,,30,#',
      "72,variation,#-b,Scarf - Blue,1,backorder,'-3,,30,#",
    ],
    [
      "Vendure's products",
      'name , slug , optionValues, sku , price, stockOnHand, trackInventory',
      'Scarf, scarf, Red         , #-a , 30.00, 14         , true',
      '     ,      , Blue        , #-b , 30.00, 0          , true',
    ],
    [
      "Odoo's stock",
      'Product,Location,Lot/Serial Number,Available Quantity,Quantity,Unit of Measure,Company',
      ...[
        '#-a,WH/Stock,L1,6.0,9.0,Units,A shop',
        '#-a,WH/Shop,,5.0,5.0,Units,A shop',
        '#-b,WH/Stock,,0.0,0.0,Units,A shop',
      ],
    ],
    [
      "Odoo's products",
      '"Favorite","Name","Internal Reference","Sales Price","Cost","Quantity On Hand","Forecasted Quantity","Unit of Measure"',
      '"Normal","Scarf","#-a","30.0","11.0","14.0","20.0","Units"',
      '"Normal","Shawl","#-b","30.0","11.0","0.0","0.0","Units"',
    ],
  ])('%s', async (name, ...lines) => {
    const sku = name.replace(/\W/g, '');
    await withSuggestedFlags('instances', name, ...lines.map((line) => line.replaceAll('#', sku)));
    expect([await onHand(`${sku}-a`), await onHand(`${sku}-b`)]).toEqual(['14', '0']);
  });

  test.each([
    [
      "Xero's chart",
      { '091': 'ASSET', '429': 'EXPENSE' },
      '*Code,*Name,*Type,*Tax Code,Description,Dashboard,Expense Claims,Enable Payments,Balance',
      '091,Savings,Bank,No VAT,,Yes,No,No,120.00',
      '429,Sundries,Overhead,20% (VAT on Expenses),Small things,No,Yes,No,',
    ],
    [
      "QuickBooks' chart",
      { '2100': 'LIABILITY', '5000': 'EXPENSE' },
      ...['Account List', 'A shop', '', 'Account #,Full name,Type,Detail type,Description,Balance'],
      '2100,Suppliers,Accounts payable (A/P),Accounts Payable (A/P),,"1,200.00"',
      '5000,Materials,Cost of Goods Sold,Supplies,,',
      'TOTAL,,,,,"1,200.00"',
    ],
    [
      "GnuCash's accounts",
      { 'Liabilities:Visa': 'LIABILITY', 'Expenses:Fuel': 'EXPENSE' },
      'Type,Full Account Name,Account Name,Account Code,Description,Account Color,Notes,Symbol,Namespace,Hidden,Tax Info,Placeholder',
      'CREDIT,Liabilities:Visa,Visa,,,,,PLN,CURRENCY,F,F,F',
      'EXPENSE,Expenses:Fuel,Fuel,,,,,PLN,CURRENCY,F,F,F',
    ],
    [
      "Odoo's chart",
      { '251000': 'LIABILITY', '999999': 'EQUITY' },
      '"Code","Account Name","Type","Allow Reconciliation","Account Currency","Company"',
      '"251000","Tax Received","Current Liabilities","False","","A shop"',
      '"999999","Undistributed","Current Year Earnings","False","","A shop"',
    ],
  ])('%s', async (name, types, ...lines) => {
    expect(await withSuggestedFlags('accounts', name, ...lines)).toMatch(/^Imported 2 accounts;/);
    for (const [id, type] of Object.entries(types))
      expect(await server.api.get(`/accounts/${id}`)).toMatchObject({ type, currency: 'PLN' });
  });

  test.each([
    [
      "Xero's manual journals",
      '*Narration,*Date,Description,*AccountCode,*TaxRate,*Amount,TrackingName1',
      ...['Float,2026-06-15,in,bank,No VAT,25.50,', 'Float,2026-06-15,out,suspense,No VAT,-25.50,'],
    ],
    [
      "QuickBooks' journal entries",
      'Journal No.,Journal Date,Account Name,Debits,Credits,Description,Name',
      ...['J7,06/15/2026,Bank,25.50,,Float,', 'J7,,Suspense,,25.50,Float,'],
    ],
    [
      "QuickBooks' journal report",
      ...['Journal', '', ',Date,Transaction Type,Num,Name,Memo/Description,Account,Debit,Credit'],
      ...[',06/15/2026,Deposit,,,Float,Bank,25.50,', ',,,,,Float,Suspense,,25.50', ',,,,,,,zł25.50,zł25.50'],
    ],
    [
      "Odoo's journal items",
      'Date,Journal Entry,Account,Partner,Label,Debit,Credit,Matching',
      ...[
        '2026-06-15,M/26/1,bank Bank,,Float,25.5,0.0,',
        '2026-06-15,M/26/1,suspense Suspense,,Float,0.0,25.5,',
      ],
    ],
    [
      "GnuCash's transactions",
      'Date,Transaction ID,Number,Description,Notes,Commodity/Currency,Memo,Full Account Name,Account Name,Amount With Sym,Amount Num.,Reconcile,Rate/Price',
      '06/15/2026,9f1c,,Float,,CURRENCY::PLN,,bank,Bank,25.50 zł,25.50,n,1.00',
      ',,,,,,back,suspense,Suspense,-25.50 zł,-25.50,n,1.00',
    ],
    [
      "hledger's transactions",
      '"txnidx","date","date2","status","code","description","comment","account","amount","commodity","credit","debit","posting-status","posting-comment"',
      '"1","2026-06-15","","*","","Float","","bank","25.50","zł","","25.50","",""',
      '"1","2026-06-15","","*","","Float","","suspense","-25.50","zł","25.50","","",""',
    ],
    [
      'a bank statement',
      'Transaction Date,Transaction Type,Sort Code,Account Number,Transaction Description,Debit Amount,Credit Amount,Balance,',
      ...["16/06/2026,DEB,'00-00-00,1,TEA,4.50,,25.50", "15/06/2026,FPI,'00-00-00,1,FLOAT,,30.00,30.00"],
    ],
    [
      'a bank statement',
      'Details,Posting Date,Description,Amount,Type,Balance,Check or Slip #',
      ...[
        'DEBIT,06/17/2026,TEA,-4.50,DEBIT_CARD,25.50,,',
        'CREDIT,06/14/2026,FLOAT,30.00,ACH_CREDIT,30.00,,',
      ],
    ],
    [
      'a bank statement',
      ...['"Account Name:","Current"', '"Account Balance:","zł25.50"', ''],
      '"Date","Transaction type","Description","Paid out","Paid in","Balance"',
      '"18 Jun 2026","Transfer from","FLOAT","","zł25.50","zł25.50"',
    ],
  ])('%s', async (name, ...lines) => {
    const before = Number((await balancesOf(server.api)).bank);
    await withSuggestedFlags('transactions', name, ...lines);
    expect(Number((await balancesOf(server.api)).bank)).toBe(before - 25.5);
  });

  test('a note under the rows is quoted, with the flag that passes over it', async () => {
    const file = 'from,to,amount\nfees,till,1\nPrinted on Monday';
    expect(await faultsOf(server, 'transactions', file)).toContainEqual(
      like(/^row 3: .*"Printed on Monday".*--skip-without to/),
    );
  });

  test('a missing column is named, with the flag that supplies it', async () => {
    expect(await faultsOf(server, 'accounts', 'name,type\nVan,Fixed Assets')).toEqual([
      like(/no column for currency. --default currency=/),
    ]);
  });
});

describe('workbooks', () => {
  const STYLES = { date: 1, percent: 2, code: 3, mask: 4 };
  const styled = (style: keyof typeof STYLES, value: number) => ({
    xml: `s="${STYLES[style]}"><v>${value}</v>`,
  });
  const number = (digits: string) => ({ xml: `><v>${digits}</v>` });

  const HEADER = ['Date', 'From', 'To', 'Amount', 'Memo'];
  const transfer = (amount: Cell, memo: Cell = 'x') => [styled('date', 46188), 'fees', 'till', amount, memo];

  test('numbers and dates are what the cells hold, whatever the flags say of text', async () => {
    const rows = [
      transfer(number('0.30000000000000004'), styled('code', 7)),
      transfer('1.250'),
      transfer({ xml: '><f>D2*10</f><v>3</v>' }, styled('percent', 0.07)),
    ];
    const file = workbook({ June: [['Fees'], [], HEADER, ...rows] });
    expect(
      await rehearsed(server, 'transactions', file, '--decimal', 'comma', '--date-order', 'mdy'),
    ).toEqual({
      rows: [
        like(/^4: 2026-06-15 .* 0.30 PLN; description=007$/),
        like(/^5: .* 1250.00 PLN;/),
        like(/^6: .* 3.00 PLN; description="7%"$/),
      ],
      warnings: [like(/^row 6: Amount "3" is a formula's result/)],
    });
  });

  test('a merged text holds for all its rows, a merged number for the first, and a code is as shown', async () => {
    const rows = [
      ['SKU', 'Qty', 'Location', 'Batch'],
      [styled('mask', 12), number('1'), 'A1', number('7')],
      ['peg', number('2')],
    ];
    const file = workbook({ Stock: rows }, '', ['C2:C3', 'D2:D3']);
    const read = await rehearsed(server, 'instances', file, '--default', 'tracking=quantity');
    expect(read.rows.slice(-2)).toEqual([
      like(/productId=A-0012 batchId=7 .*location=A1$/),
      like(/productId=peg quantity=2 .*location=A1$/),
    ]);
    expect(read.warnings).toEqual([like(/^row 2: the merged cells D2:D3 hold a number/)]);
  });

  test('days may count from 1904', async () => {
    const file = workbook({ June: [HEADER, transfer('1')] }, 'date1904="true"');
    expect((await rehearsed(server, 'transactions', file)).rows).toEqual([like(/^2: 2030-06-16 /)]);
  });

  test('what a cell does not hold exactly is a fault', async () => {
    const amounts = [
      styled('percent', 0.15),
      number('12345678901234.56'),
      { xml: '><f>D2*2</f>' },
      { xml: 't="e"><f>1/0</f><v>#DIV/0!</v>' },
      styled('date', 46188),
    ];
    const rows = [...amounts.map((amount) => transfer(amount)), transfer('1', number('4111111111111110'))];
    expect(await faultsOf(server, 'transactions', workbook({ June: [HEADER, ...rows] }))).toEqual([
      like(/^row 2: Amount "15%" is a percentage/),
      like(/^row 3: .*15 digits/),
      like(/^row 4: .*formula without a saved result/),
      like(/^row 5: .*error/),
      like(/^row 6: Amount "2026-06-15" is not a number/),
      like(/^row 7: Memo .*15 digits/),
    ]);
  });

  test('the first sheet is read unless --sheet names another', async () => {
    const file = workbook({ June: [HEADER, transfer('6')], July: [HEADER, transfer('7')] });
    expect(await posted(file)).toEqual([like(/6.00$/), like(/not "July"/)]);
    for (const sheet of ['july', '2']) expect(await posted(file, '--sheet', sheet)).toEqual([like(/7.00$/)]);
    expect((await importing(server, 'transactions', file, '--sheet', 'May')).stderr).toContain(
      'but "June", "July"',
    );
  });

  test('one that unpacks to too much, or is none, is refused', async () => {
    const refusalOf = async (file: Buffer) => (await importing(server, 'transactions', file)).stderr;
    const swollen = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(33 * 2 ** 20) }, { level: 1 }));
    expect(await refusalOf(swollen)).toMatch(/unpacked, it may be at most \d+ MiB/);
    expect(await refusalOf(Buffer.from(zipSync({ 'content.xml': strToU8('<a/>') })))).toContain(
      'not an .xlsx',
    );
    expect(await refusalOf(workbook({ June: [HEADER] }).subarray(0, 99))).toContain('cannot be read');
  });
});
