import { isUtf8 } from 'node:buffer';
import { quoted } from '@daybook/kernel';
import iconv from 'iconv-lite';

/** UTF-32 first, because its little-endian mark starts with UTF-16's. */
const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;
/** An .xls workbook, or a newer one with a password. */
const OLE_MARK = 'd0cf11e0';
const CODE_PAGES = [1252, 1250, 1251, 1253, 1254, 1257].map((page) => `windows-${page}`);
const DOUBLE_BYTE_PAGES = ['shift_jis', 'gbk', 'cp949', 'big5'];
/** Bytes as East Asian text has them, and Latin letters seldom do. */
const DENSE = /[\x80-\xff]{4}|^[\x80-\xff]{2}$|(\x83.){2}/;
const UNDECODABLE = '\uFFFD';

/** What no language writes: an unassigned byte, two alphabets in one word, or a symbol between letters. */
const GARBLED =
  /\uFFFD|[a-z][\p{sc=Cyrl}\p{sc=Grek}]|[\p{sc=Cyrl}\p{sc=Grek}][a-z]|\p{L}[\p{No}¯¿¡£¥¨¸ˇ˘˛˝]\p{L}/iu;

export const LINE_END = /\r\n|\n|\r/;

/** What the bytes themselves prove wins over `chosen`, which settles only what they leave open. */
export function decode(bytes: Buffer, chosen: string | undefined): { text: string; encoding: string } {
  const start = bytes.toString('hex', 0, 4);
  if (start === OLE_MARK)
    throw new Error(
      'This is a workbook that is old or has a password. Save it as .xlsx without one, or as CSV.',
    );
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  // iconv-lite tells the byte order of unmarked UTF-16 from where the zeros are.
  const isWide = bytes.subarray(0, 200).filter((byte) => byte === 0).length > 4;
  const encoding = marked ?? chosen ?? (isWide ? 'utf-16' : isUtf8(bytes) ? 'utf-8' : codePageOf(bytes));
  if (!iconv.encodingExists(encoding)) throw new Error(`--encoding ${quoted(encoding)} is not known.`);

  const text = iconv.decode(bytes, encoding);
  const lost = text.indexOf(UNDECODABLE);
  if (lost >= 0 && !isUtf8(bytes) && !/^utf-?(16|32)/i.test(encoding)) {
    const row = text.slice(0, lost).split(LINE_END).length;
    throw new Error(
      `row ${row}: holds bytes that are not ${encoding}. Mend them, or name the code page with --encoding.`,
    );
  }
  // DOS programs end a file with Ctrl-Z.
  return { text: text.endsWith('\x1a') ? text.slice(0, -1) : text, encoding };
}

/** Takes a code page only if all that make sense of the file read it alike. */
function codePageOf(bytes: Buffer): string {
  const raw = bytes.toString('latin1');
  const words = [...new Set(raw.match(/[a-z\x80-\xff]+/gi))].filter((word) => /[\x80-\xff]/.test(word));
  const read = (word: string, page: string): string => iconv.decode(Buffer.from(word, 'latin1'), page);
  const sensible = CODE_PAGES.filter((page) => !GARBLED.test(read(words.join(' '), page)));
  const doubleByte = words.some((word) => DENSE.test(word))
    ? DOUBLE_BYTE_PAGES.filter((page) => !iconv.decode(bytes, page).includes(UNDECODABLE))
    : [];
  // With a word in UTF-8 among them, the file is more likely damaged than in any code page.
  const mixed = words.some((word) => isUtf8(Buffer.from(word, 'latin1')));
  if (mixed && doubleByte.length === 0) return 'utf-8';
  const pages = [...(sensible.length > 0 ? sensible : CODE_PAGES), ...doubleByte];
  const disputed = words.find((word) => new Set(pages.map((page) => read(word, page))).size > 1);
  if (disputed === undefined) return pages[0] ?? 'utf-8';

  const readings = new Map(pages.toReversed().map((page) => [read(disputed, page), page]));
  const choices = [...readings].map(([text, page]) => `\n  --encoding ${page} reads ${quoted(text)}`);
  const row = raw.slice(0, raw.indexOf(disputed)).split(LINE_END).length;
  throw new Error(
    `row ${row}: the file is not UTF-8, and its code page is unclear.${choices.sort().join('')}`,
  );
}
