// How large an order may be, so that one commit can always cancel it.
import { jsonBytes, ok, refuse, type Result } from '@daybook/kernel';
import type { OrderTerms } from './events';
import { accountIdsOf } from './invoice';

const MAX_ORDER_KIB = 400;
/** A commit, less what goes to the locks that wait for the freed goods. */
const MAX_CANCELLATION_KIB = 750;
/** About what a lock's release takes, apart from users' ids. */
const RELEASE_BYTES = 300;
/** The answer that is kept for a retry may not compress, and is stored as Base64. */
const KEPT_ANSWER_GROWTH = 4 / 3;

/** `bytes` is the size of the event that places it. */
export function checkSize(terms: OrderTerms, bytes: number): Result<undefined> {
  if (bytes > MAX_ORDER_KIB * 1024)
    return refuse(
      'TOO_LARGE',
      `An order may be at most ${MAX_ORDER_KIB} KiB as stored, with its descriptions, breakdowns and metadata.`,
    );
  return bytes * KEPT_ANSWER_GROWTH + cancellationBytes(terms) > MAX_CANCELLATION_KIB * 1024
    ? refuse(
        'TOO_LARGE',
        `Cancelling this order would take more than ${MAX_CANCELLATION_KIB} KiB. Use fewer lines or shorter ids.`,
      )
    : ok();
}

/** An id that names a stream is stored twice. */
function cancellationBytes(terms: OrderTerms): number {
  let bytes = 2 * jsonBytes(accountIdsOf(terms));
  for (const { id, quantity, net, taxAmounts, productId } of terms.lines) {
    bytes += jsonBytes({ id, quantity, net, taxAmounts });
    if (productId !== undefined) bytes += RELEASE_BYTES + jsonBytes([productId, productId, terms.orderId]);
  }
  return bytes;
}
