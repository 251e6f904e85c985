// The entry point of the thread behind ThreadedWriter.
import { parentPort, workerData } from 'node:worker_threads';
import { present, ProblemError } from '@daybook/kernel';
import { outcomeUnknown, storeUnavailable } from '../errors';
import { type FlatCommits, unflattened } from './flat-commits';
import { LogWriter } from './log-writer';
import type { WriterCall, WriterReply } from './threaded-writer';

const port = present(parentPort, 'the parent thread');
let opened: Promise<LogWriter> | undefined;

/** A file that could not be opened is tried again at the next call. */
function open(): Promise<LogWriter> {
  return (opened ??= LogWriter.open(workerData as string).catch((error: unknown) => {
    opened = undefined;
    throw storeUnavailable(error);
  }));
}

async function answer({ id, method, args }: WriterCall): Promise<WriterReply> {
  try {
    const writer = await open();
    if (method === 'append')
      return { id, value: await writer.append(args[0] as number, unflattened(args[1] as FlatCommits)) };
    return { id, value: await (writer[method] as (...args: unknown[]) => Promise<unknown>)(...args) };
  } catch (error) {
    return { id, problem: (error instanceof ProblemError ? error : outcomeUnknown(error)).problem };
  }
}

port.on('message', (call: WriterCall) => void answer(call).then((reply) => port.postMessage(reply)));
