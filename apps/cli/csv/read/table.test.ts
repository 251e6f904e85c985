import { is } from '@daybook/contract';
import iconv from 'iconv-lite';
import { Faults } from './faults';
import { Notes } from './notes';
import { Pace } from './pace';
import type { ReadOptions } from './reading';
import { readRows } from './table';
import { readTextFile } from './text-file';

const layout = {
  aliases: { name: [], amount: [], date: [], metadata: [] },
  needs: [['name'], ['amount'], ['date']],
  numbers: ['amount'],
  dates: ['date'],
  maps: ['metadata'],
} as const;

/** Each row's values, joined, and then the warnings. */
async function read(file: string | Buffer, options: Partial<ReadOptions> = {}) {
  const [faults, notes] = [new Faults(), new Notes()];
  const reading = { options: { timeZone: 'UTC', ...options }, faults, notes, pace: new Pace(() => {}) };
  const rows = (await readRows(readTextFile(Buffer.from(file), reading), layout, reading)).map((row) =>
    [row.text('name', is.text), row.amount('amount', 'EUR'), row.instant('date')].filter(Boolean).join(' '),
  );
  faults.throwIfAny();
  return [...rows, ...notes.lines(false)];
}

const warning = (row: number, text: string) =>
  expect.stringMatching(new RegExp(`^Warning: row ${row}: .*${text}`));

describe('encodings', () => {
  const text = 'name\nŻółw\n';

  test.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['utf-16be', false],
    ['utf-32le', true],
    ['windows-1250', false],
  ])('%s, with a mark: %s', async (encoding, addBOM) => {
    expect(await read(iconv.encode(text, encoding, { addBOM }))).toEqual(['Żółw']);
  });

  test('letters that every likely code page shares need no flag', async () => {
    expect(await read(iconv.encode('name\nKöln café\n', 'windows-1252'))).toEqual(['Köln café']);
  });

  test.each([
    ['gbk', '赖臣舵煎赖'],
    ['shift_jis', 'イキゥゴ'],
    ['windows-1251', 'Привет'],
  ])('%s is never taken for a Latin code page', async (encoding, word) => {
    await expect(read(iconv.encode(`name\n${word}\n`, encoding))).rejects.toThrow(
      `--encoding ${encoding} reads "${word}"`,
    );
  });

  test('a stray byte does not turn UTF-8 into a code page', async () => {
    const file = Buffer.concat([Buffer.from('name\nKöln\ncaf'), Buffer.of(0xe9)]);
    await expect(read(file)).rejects.toThrow('row 3: holds bytes that are not utf-8');
  });

  test('a code page that the words leave open needs the flag', async () => {
    const file = iconv.encode('name\nplain\nCrème\n', 'windows-1252');
    await expect(read(file)).rejects.toThrow(
      /row 3.*windows-1250 reads "Crčme".*windows-1252 reads "Crème"/s,
    );
    expect(await read(file, { encoding: 'windows-1252' })).toEqual(['plain', 'Crème']);
    await expect(read(file, { encoding: 'utf-8' })).rejects.toThrow('row 3: holds bytes that are not utf-8');
  });
});

describe('shapes', () => {
  test.each([
    'name,amount\na,1\n,2',
    'NAME\t Amount \r\na\t1\r\n\t2\r\n',
    'sep=;\nname;amount;\na;1;\n;;\n;2;\n',
    'Stock, by name\n\n"name", "amount"\r"a" , 1\r\r"",2',
    'name,amount\na,1,\n,2,\n',
    'Name,Tea,Date,Monday\nname,amount\na,1\n,2',
    'name|amount\na|1\nname|amount\n|2',
  ])('%j', async (file) => {
    expect(await read(file)).toEqual(['a 1', '2']);
  });

  test('rows are numbered as in a spreadsheet', async () => {
    await expect(read('Title\n\nname,amount\n"two\nlines",1\n\n15" screen,x')).rejects.toThrow(
      'row 6: amount "x"',
    );
  });

  test.each([
    ['', 'has no header'],
    [Buffer.from('d0cf11e0', 'hex'), 'is a workbook'],
    ['name,Name\na,b', 'means the same as "name"'],
    ['name,\na,b', 'the column 2 has no name'],
    ['name\na\n"b\nc', 'row 3: a quote is never closed'],
    ['amount,name\n1,234,\n5,', 'row 2: has 3 cells'],
  ])('%j is refused', async (file, message) => {
    await expect(read(file)).rejects.toThrow(message);
  });
});

describe('rows that are not what they seem', () => {
  test.each([
    ['name,amount\na,1\n\nname,amount,date\nb,2,2026-06-01', 'row 4: is a second header'],
    ['name,amount\na,1\nAmount,Name\n2,b', 'row 3: is a second header'],
    ['a,1,2026-06-01\nname,amount,date\nb,2,2026-06-02', 'row 1: looks like data'],
    ['name,amount\na,1\nb,2\nAll items,3', 'row 4: looks like a totals row'],
    ['name,amount\na,1\nb,2\nGrand total,3', 'row 4: looks like a totals row'],
    ['name;amount\na;1\nSumme;1\nb;2\nc;3\nSumme B;5', /row 3: looks like a totals.*\n.*row 6: looks like/],
    ['date,amount\n2026-06-01,1\nTotal,7', 'row 3: looks like a totals row'],
  ])('%j is refused', async (file, message) => {
    await expect(read(file)).rejects.toThrow(message);
  });

  test.each([
    ['name\na\n\nname,amount\nb,2', 2, 'above the header in row 4'],
    ['amount,name\n1,"open\n2,shut"', 2, 'one cell of 2 lines'],
    ['name,amount\n"open,1\nshut",2', 2, 'one cell of 2 lines'],
    ['amount,name\n3,x\n12,400', 3, 'If it is 12,400'],
    ['amount,name\n49,90', 2, 'If it is 49,90'],
    ['name,amount\na,1\nTotal,7', 3, 'may be a totals row'],
    ['date,name,amount\n2026-06-01,a,1\n2026-06-02,b,2\n2026-06-30,Total,3', 4, 'may be a totals row'],
    ['amount,name\n5.00,1255.00\n1,250.00', 3, 'If it is 1,250.00'],
  ])('%j is warned of', async (file, row, text) => {
    expect((await read(file)).at(-1)).toEqual(warning(row, text));
  });

  test.each([
    'name,amount\n"two\nlines",1',
    'amount,name\n1,250\n2,7015',
    'name,amount\nTotal Quartz 5W-30,4',
    'date,name,amount\n2026-06-01,a,1\n2026-06-02,Total,60',
  ])('%j is taken at its word', async (file) => {
    expect((await read(file)).join()).not.toContain('Warning');
  });

  test('flags pass over rows, and say which', async () => {
    const file = 'name,amount\na,1\nphoto,\nb,2\nTOTAL:,3';
    expect(await read(file, { skipTotals: true, skipWithout: ['Amount'] })).toEqual([
      ...['a 1', 'b 2'],
      ...[warning(3, 'having no Amount'), warning(5, 'as a totals row')],
    ]);
  });

  test('a mapped column wins, and a default fills what is empty or absent', async () => {
    const options = {
      map: [['Gross=Net', 'amount']],
      default: [
        ['name', 'x'],
        ['date', '2026-06-01'],
      ],
    } as const;
    expect(await read('name,amount,gross = net\na,1,5\n,2,6', options)).toEqual([
      ...['a 5 2026-06-01T00:00:00.000Z', 'x 6 2026-06-01T00:00:00.000Z'],
      'The column "amount" is passed over, because "gross = net" is the amount.',
    ]);
  });

  test.each([
    [{ map: [['Sum', 'amount']] }, '--map names the column "Sum"'],
    [{ map: [['name', 'colour']] }, '--map names "colour", which is none of name, amount'],
    [{ default: [['amount', 'ten']] }, '--default amount "ten" is not a number'],
    [{ skipWithout: ['Sum'] }, '--skip-without names the column "Sum"'],
  ] as const)('%j is a slip in a flag', async (options, message) => {
    await expect(read('name\na', options)).rejects.toThrow(message);
  });
});

const column = (name: string, cells: string[], options?: Partial<ReadOptions>) =>
  read([`${name};metadata`, ...cells].join('\n'), options);

describe('numbers', () => {
  test.each([
    [
      ['1,234', '0,5', '2,25'],
      ['1.234', '0.5', '2.25'],
    ],
    [
      ['1,234', '2.50'],
      ['1234', '2.5', warning(2, 'read as 1234, only because of "2.50" in row 3')],
    ],
    [
      ['1.234', '1.000.000'],
      ['1234', '1000000', warning(2, '--decimal point reads 1.234')],
    ],
    [
      ['1\u00a0234,5', '(2,00)', '3-', '−4', '€5', '6 eur', '€ (7,00)'],
      ['1234.5', '-2', '-3', '-4', '5', '6', '-7'],
    ],
    [
      ["1'234.5", '12,34,567.00', '.5', '+1'],
      ['1234.5', '1234567', '0.5', '1'],
    ],
    [
      ['123456789012345678901234.01', '－１２．５'],
      ['123456789012345678901234.01', '-12.5'],
    ],
  ])('%j', async (cells, values) => {
    expect(await column('amount', cells)).toEqual(values);
  });

  test.each([
    [['1.234'], '--decimal'],
    [['1,234', '0,5', '0.5'], '--decimal'],
    [['12,34.5'], 'is not a number'],
    [['15%'], 'is a percentage'],
    [['-5 Cr'], 'is not a number'],
    [['5 IDR'], 'is not in EUR'],
    [['1e-05'], 'is in scientific notation'],
    [['--1'], 'is not a number'],
    [['$5'], 'is not in EUR'],
    [['1.2E+15'], 'is in scientific notation'],
  ])('%j is refused', async (cells, message) => {
    await expect(column('amount', cells)).rejects.toThrow(message);
  });

  test('between commas a lone point is decimal, and a lone comma is still ambiguous', async () => {
    expect(await read('name,amount\na,2.125')).toEqual(['a 2.125', warning(2, '--decimal comma reads 2125')]);
    expect(await read('name,amount\na,2.125', { decimal: 'point' })).toEqual(['a 2.125']);
    await expect(read('name,amount\na,"2,125"')).rejects.toThrow('--decimal');
  });
});

describe('dates', () => {
  test.each([
    [['03/04/2026', '25/04/2026'], '2026-04-03T00:00'],
    [['3/4/2026 2:30 PM', '4/25/2026'], '2026-03-04T14:30'],
    [['04.04.2026'], '2026-04-04T00:00'],
    [['2026/4/3 07:05:00'], '2026-04-03T07:05'],
    [['2026-04-03T12:00:00+02:00'], '2026-04-03T10:00'],
    [['Friday, April 3rd, 2026'], '2026-04-03T00:00'],
    [['2026年4月3日'], '2026-04-03T00:00'],
    [['12-Jun-26'], '2026-06-12T00:00'],
    [['99/04/15', '98/01/02'], '1999-04-15T00:00'],
    [['20260403'], '2026-04-03T00:00'],
    [['3 April 2026'], '2026-04-03T00:00'],
    [['Apr 3, 2026 12:10 am'], '2026-04-03T00:10'],
  ])('%j', async (cells, instant) => {
    expect((await column('date', cells))[0]).toBe(`${instant}:00.000Z`);
  });

  test.each([
    [['03/04/2026', '2026-04-25'], '--date-order'],
    [['03/04/2026', '25/04/2026', '04/25/2026'], '--date-order'],
    [['25/04/26'], '--date-order ymd reads 2025-04-26'],
    [['2026-02-30'], 'is not a real date'],
    [['2026-02-03 25:00'], 'is not a real date'],
    [['46115'], "a spreadsheet's number for a day"],
    [['31/06/26'], 'row 2: date "31/06/26" is not a date in the order dmy'],
    [['31-Jun-26'], 'is not a date in the order dmy'],
  ])('%j is refused', async (cells, message) => {
    await expect(column('date', cells)).rejects.toThrow(message);
  });

  test.each([
    [['14/06/26', '31/06/26', '22/06/26']],
    [['14/06/26', '41/06/26', '22/06/26']],
    [['14/06/26', '06/21/26', '22/06/26']],
    [['14.06.2026', '06.21.2026', '22.06.2026']],
    [['6/14/2026', '21/6/2026', '6/22/2026']],
  ])('in %j the odd one out is refused, and moves no other', async (cells) => {
    await expect(column('date', cells)).rejects.toThrow(/has a fault:\n {2}row 3: /);
  });

  test('an order that one date alone shows is said aloud, and one that several show is not', async () => {
    expect((await column('date', ['02/06/2026', '06/13/2026'])).at(-1)).toEqual(
      warning(2, '2026-02-06.*in row 3'),
    );
    expect(await column('date', ['02/06/2026', '06/13/2026', '06/14/2026'])).toHaveLength(3);
    expect((await column('date', ['12-Jun-26'])).at(-1)).toEqual(warning(2, 'with the day first'));
    expect(await column('date', ['12-Jun-26', '1-Jul-26'])).toHaveLength(2);
  });

  test('the flag settles a short year, and leaves ISO dates alone', async () => {
    expect(await column('date', ['25/04/26', '2026-04-25'], { dateOrder: 'dmy' })).toEqual(
      Array(2).fill('2026-04-25T00:00:00.000Z'),
    );
  });
});
