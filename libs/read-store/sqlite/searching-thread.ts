// The entry point of the thread behind a ThreadLine.
import { parentPort, workerData } from 'node:worker_threads';
import { present, type ProblemError } from '@daybook/kernel';
import { DirectLine, type Reply } from './lines';
import { FULL, type Searcher } from './searcher';
import type { Method } from './sqlite-reader';

const port = present(parentPort, 'the parent thread');
const line = new DirectLine(workerData as string, FULL);

port.on('message', ([method, ...args]: [Method, ...Parameters<Searcher[Method]>]) => {
  line.call(method, ...args).then(
    (value) => port.postMessage({ value } satisfies Reply),
    (error: unknown) => port.postMessage({ problem: (error as ProblemError).problem } satisfies Reply),
  );
});
