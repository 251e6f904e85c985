import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Workbook } from '@borgar/xlsx-convert';

const MAX_HEAP_MIB = 2048;

/** The reader loads only as an ES module, and the compiler would turn an `import()` in this file into `require`. */
const PROGRAM = `
  const { parentPort, workerData: { reader, archive } } = require('node:worker_threads');
  import(reader)
    .then(({ convertBinary }) => convertBinary(Buffer.from(archive), 'workbook.xlsx', { skipMerged: false }))
    .then(({ sheets, styles }) => parentPort.postMessage({ sheets, styles }));
`;

export type Sheets = Pick<Workbook, 'sheets' | 'styles'>;

/** On a thread of its own, which bounds its memory and leaves this one free for progress and Ctrl-C. */
export async function parseWorkbook(archive: Uint8Array): Promise<Sheets> {
  const reader = pathToFileURL(require.resolve('@borgar/xlsx-convert').replace(/\.cjs$/, '.js')).href;
  // The reader would move a date that is stored as text by this machine's offset. Nothing else here uses that.
  process.env.TZ = 'UTC';
  const worker = new Worker(PROGRAM, {
    eval: true,
    workerData: { reader, archive },
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MIB },
  });
  const [sheets] = (await once(worker, 'message')) as [Sheets];
  return sheets;
}
