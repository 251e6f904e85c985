const FIRST_SURROGATE = 0xd800;
const AFTER_SURROGATES = 0xe000;

/** Orders by code point, as SQLite and MongoDB do. JavaScript's `<` puts emoji before U+E000–U+FFFF. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    const [left, right] = [a.charCodeAt(index), b.charCodeAt(index)];
    if (left !== right) return rank(left) - rank(right);
  }
  return a.length - b.length;
}

function rank(unit: number): number {
  return unit >= FIRST_SURROGATE && unit < AFTER_SURROGATES ? unit + 0x10000 : unit;
}

/** The same for texts that differ only in letter case, or in how their accents are encoded. */
export function foldCase(text: string): string {
  // Ends in capitals, which do not depend on a letter's place in its word as the Greek sigma does.
  return text.normalize().toLowerCase().toUpperCase().replaceAll('I\u0307', 'I').normalize();
}
