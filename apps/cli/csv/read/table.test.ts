import { is } from '@daybook/contract';
import iconv from 'iconv-lite';
import { Faults } from './faults';
import { type ReadOptions, readRows } from './table';

const layout = {
  aliases: { name: [], amount: [], date: [], metadata: [] },
  needs: [['name'], ['amount'], ['date']],
  numbers: ['amount'],
  dates: ['date'],
  maps: ['metadata'],
} as const;

/** Each row's values, joined. */
function read(file: string | Buffer, options: Partial<ReadOptions> = {}) {
  const faults = new Faults();
  const rows = readRows(Buffer.from(file), layout, { timeZone: 'UTC', ...options }, faults).map((row) =>
    [row.text('name', is.text), row.amount('amount', 'EUR'), row.instant('date')].filter(Boolean).join(' '),
  );
  faults.throwIfAny();
  return rows;
}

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
  ])('%s, with a mark: %s', (encoding, addBOM) => {
    expect(read(iconv.encode(text, encoding, { addBOM }))).toEqual(['Żółw']);
  });

  test('letters that every likely code page shares need no flag', () => {
    expect(read(iconv.encode('name\nKöln café\n', 'windows-1252'))).toEqual(['Köln café']);
  });

  test.each([
    ['gbk', '赖臣舵煎赖'],
    ['shift_jis', 'イキゥゴ'],
    ['windows-1251', 'Привет'],
  ])('%s is never taken for a Latin code page', (encoding, word) => {
    expect(() => read(iconv.encode(`name\n${word}\n`, encoding))).toThrow(
      `--encoding ${encoding} reads "${word}"`,
    );
  });

  test('a stray byte does not turn UTF-8 into a code page', () => {
    const file = Buffer.concat([Buffer.from('name\nKöln\ncaf'), Buffer.of(0xe9)]);
    expect(() => read(file)).toThrow('row 3: holds bytes that are not utf-8');
  });

  test('a code page that the words leave open needs the flag', () => {
    const file = iconv.encode('name\nplain\nCrème\n', 'windows-1252');
    expect(() => read(file)).toThrow(/row 3.*windows-1250 reads "Crčme".*windows-1252 reads "Crème"/s);
    expect(read(file, { encoding: 'windows-1252' })).toEqual(['plain', 'Crème']);
    expect(() => read(file, { encoding: 'utf-8' })).toThrow('row 3: holds bytes that are not utf-8');
  });
});

describe('shapes', () => {
  test.each([
    'name,amount\na,1\n,2',
    'NAME\t Amount \r\na\t1\r\n\t2\r\n',
    'sep=;\nname;amount;\na;1;\n;;\n;2;\n',
    'Stock, by name\n\n"name", "amount"\r"a" , 1\r\r"",2',
    'name,amount\na,1,\n,2,\n',
    'name|amount\na|1\nname|amount\n|2',
  ])('%j', (file) => {
    expect(read(file)).toEqual(['a 1', '2']);
  });

  test('rows are numbered as in a spreadsheet', () => {
    expect(() => read('Title\n\nname,amount\n"two\nlines",1\n\n15" screen,x')).toThrow('row 6: amount "x"');
  });

  test.each([
    ['', 'has no header'],
    ['PK\x03\x04', 'is a workbook'],
    ['name,Name\na,b', 'means the same as "name"'],
    ['name,\na,b', 'the column 2 has no name'],
    ['name\na\n"b\nc', 'row 3: a quote is never closed'],
    ['amount,name\n1,234,\n5,', 'row 2: has 3 cells'],
  ])('%j is refused', (file, message) => {
    expect(() => read(file)).toThrow(message);
  });
});

const column = (name: string, cells: string[], options?: Partial<ReadOptions>) =>
  read([`${name};metadata`, ...cells].join('\n'), options);

describe('numbers', () => {
  test.each([
    [
      ['1,234', '0,5'],
      ['1.234', '0.5'],
    ],
    [
      ['1,234', '2.50'],
      ['1234', '2.5'],
    ],
    [
      ['1.234', '1.000.000'],
      ['1234', '1000000'],
    ],
    [
      ['1\u00a0234,5', '(2,00)', '3-', '−4', '€5', '6 eur'],
      ['1234.5', '-2', '-3', '-4', '5', '6'],
    ],
    [
      ["1'234.5", '12,34,567.00', '.5', '+1'],
      ['1234.5', '1234567', '0.5', '1'],
    ],
    [
      ['123456789012345678901234.01', '－１２．５'],
      ['123456789012345678901234.01', '-12.5'],
    ],
  ])('%j', (cells, values) => {
    expect(column('amount', cells)).toEqual(values);
  });

  test.each([
    [['1.234'], '--decimal'],
    [['1,234', '0,5', '0.5'], '--decimal'],
    [['12,34.5'], 'is not a number'],
    [['--1'], 'is not a number'],
    [['$5'], 'is not in EUR'],
    [['1.2E+15'], 'is in scientific notation'],
  ])('%j is refused', (cells, message) => {
    expect(() => column('amount', cells)).toThrow(message);
  });

  test('between commas a lone point is decimal, and a lone comma is still ambiguous', () => {
    expect(read('name,amount\na,2.125')).toEqual(['a 2.125']);
    expect(() => read('name,amount\na,"2,125"')).toThrow('--decimal');
  });
});

describe('dates', () => {
  test.each([
    [['03/04/2026', '25/04/2026'], '2026-04-03T00:00'],
    [['3/4/2026 2:30 PM', '4/25/2026'], '2026-03-04T14:30'],
    [['04.04.2026'], '2026-04-04T00:00'],
    [['2026/4/3 07:05:00'], '2026-04-03T07:05'],
    [['2026-04-03T12:00:00+02:00'], '2026-04-03T10:00'],
    [['20260403'], '2026-04-03T00:00'],
    [['3 April 2026'], '2026-04-03T00:00'],
    [['Apr 3, 2026 12:10 am'], '2026-04-03T00:10'],
  ])('%j', (cells, instant) => {
    expect(column('date', cells)[0]).toBe(`${instant}:00.000Z`);
  });

  test.each([
    [['03/04/2026', '2026-04-25'], '--date-order'],
    [['03/04/2026', '25/04/2026', '04/25/2026'], '--date-order'],
    [['25/04/26'], '--date-order ymd reads 2025-04-26'],
    [['2026-02-30'], 'is not a real date'],
    [['2026-02-03 25:00'], 'is not a real date'],
    [['46115'], 'is not a real date'],
  ])('%j is refused', (cells, message) => {
    expect(() => column('date', cells)).toThrow(message);
  });

  test('the flag settles a short year, and leaves ISO dates alone', () => {
    expect(column('date', ['25/04/26', '2026-04-25'], { dateOrder: 'dmy' })).toEqual(
      Array(2).fill('2026-04-25T00:00:00.000Z'),
    );
  });
});
