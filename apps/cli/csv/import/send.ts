import type { BatchCommand } from '@daybook/contract';
import { present } from '@daybook/kernel';
import type { Api } from '../api';
import { digestOf, type Step } from './plan';

/** Well inside the API's limits, because events and receipts make a commit several times its request. */
const BATCH_COMMANDS = 250;
const BATCH_BYTES = 150_000;

/** Sends the steps in order as atomic batches, and stops at the first refusal: later rows may depend on it. */
export async function send(
  api: Api,
  steps: readonly Step[],
  onSent: (count: number) => void,
  signal: AbortSignal,
): Promise<void> {
  for (const batch of batchesOf(steps)) {
    signal.throwIfAborted();
    await sendBatch(api, batch, onSent);
  }
}

export function* batchesOf(steps: readonly Step[]): Generator<Step[]> {
  let batch: Step[] = [];
  let [commands, bytes] = [0, 0];
  for (const step of steps) {
    const size = Buffer.byteLength(JSON.stringify(step.commands));
    if (
      batch.length > 0 &&
      (commands + step.commands.length > BATCH_COMMANDS || bytes + size > BATCH_BYTES)
    ) {
      yield batch;
      [batch, commands, bytes] = [[], 0, 0];
    }
    batch.push(step);
    commands += step.commands.length;
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

async function sendBatch(api: Api, batch: readonly Step[], onSent: (count: number) => void): Promise<void> {
  const problem = await api.commit(batch.flatMap(keyedCommands));
  if (!problem) return onSent(batch.length);
  const { code, detail, index = 0 } = problem;
  if (code === 'TOO_LARGE' && batch.length > 1) {
    const half = Math.ceil(batch.length / 2);
    await sendBatch(api, batch.slice(0, half), onSent);
    return sendBatch(api, batch.slice(half), onSent);
  }
  const refused = present(batch.flatMap((step) => step.commands.map(() => step))[index], 'the refused step');
  const before = batch.slice(0, batch.indexOf(refused));
  if (before.length > 0) await sendBatch(api, before, onSent);
  throw new Error(`row ${refused.row}: ${detail} (${code})`);
}

/** Every step names the id of what it makes, so no two steps of a file have the same content. */
function keyedCommands({ commands, occasion }: Step): BatchCommand[] {
  const digest = digestOf(occasion === undefined ? commands : [occasion, commands]);
  return commands.map((command, index) => ({ ...command, idempotencyKey: `import-${digest}-${index}` }));
}
