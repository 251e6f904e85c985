import type { Need } from '@daybook/contract';
import { ok, quoted, refuse, type Result } from '@daybook/kernel';
import { fingerprintOf, IdempotencyKey, receiptIdOf } from '../write/receipts';
import type { UnitOfWork } from '../write/unit-of-work';

/** An idempotency key together with the request that it came with. */
export interface KeyedRequest {
  readonly key: string;
  readonly receiptId: string;
  readonly fingerprint: string;
}

export function keyed(
  actor: string,
  key: string | undefined,
  command: string,
  body: unknown,
): KeyedRequest | undefined {
  if (key === undefined) return undefined;
  return { key, receiptId: receiptIdOf(actor, key), fingerprint: fingerprintOf(command, body) };
}

export function needOf(request: KeyedRequest | undefined): Need {
  return [IdempotencyKey, request?.receiptId];
}

/** The first answer to this request; undefined if its key is unused. */
export async function firstAnswer(
  unit: UnitOfWork,
  request: KeyedRequest,
): Promise<Result<unknown> | undefined> {
  const receipt = await unit.recall(request.receiptId);
  if (!receipt) return undefined;
  return receipt.fingerprint === request.fingerprint ? ok(receipt.value) : keyReused(request);
}

/** Decides a request unless its key has been used. Only a success uses the key up. */
export async function once<Value>(
  unit: UnitOfWork,
  request: KeyedRequest | undefined,
  decide: () => Promise<Result<Value>>,
): Promise<Result<Value>> {
  if (!request) return decide();
  const first = await firstAnswer(unit, request);
  if (first) return first as Result<Value>;
  const result = await decide();
  if (!result.ok) return result;
  // A batch and one of its commands may have been given the same key.
  if (await unit.recall(request.receiptId)) return keyReused(request);
  unit.remember(request.receiptId, { fingerprint: request.fingerprint, value: result.value });
  return result;
}

function keyReused({ key }: KeyedRequest): Result<never> {
  return refuse(
    'IDEMPOTENCY_KEY_REUSED',
    `The idempotency key ${quoted(key)} was used with another command.`,
  );
}
