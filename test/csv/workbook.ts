import { strToU8, zipSync } from 'fflate';

export type Cell = string | { xml: string };

/** An .xlsx file. Its styles 1 to 4 are a date, a percentage, and codes such as 007 and A-0007. */
export function workbook(sheets: Record<string, Cell[][]>, settings = '', merges: string[] = []) {
  const cell = (one: Cell) => (typeof one === 'string' ? `t="inlineStr"><is><t>${one}</t></is>` : one.xml);
  const row = (cells: Cell[], at: number) =>
    `<row r="${at + 1}">${cells.map((one, column) => `<c r="${'ABCDEF'[column]}${at + 1}" ${cell(one)}</c>`).join('')}</row>`;
  const TYPES = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const links = (...all: string[][]) =>
    `<Relationships>${all.map(([type, target]) => `<Relationship Id="${target}" Type="${TYPES}/${type}" Target="${target}"/>`).join('')}</Relationships>`;
  const names = Object.keys(sheets);
  const parts = {
    '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': links(
      ['styles', 'styles.xml'],
      ...names.map((name) => ['worksheet', `${name}.xml`]),
    ),
    'xl/workbook.xml': `<workbook><workbookPr ${settings}/><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="${name}.xml"/>`).join('')}</sheets></workbook>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode="&quot;A-&quot;0000"/></numFmts><cellXfs>${[0, 14, 9, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name) => [
        `xl/${name}.xml`,
        `<worksheet><sheetData>${sheets[name]!.map(row).join('')}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells></worksheet>`,
      ]),
    ),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))),
  );
}
