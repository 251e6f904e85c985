// Only costed stock may post to its account, so another book cannot take that account's history as it stands.
// The history goes to a second account instead, and the stock is received from that one, which ends at zero.

const SUFFIX = ' (carried over)';
const MAX_ID_LENGTH = 128;

export function carriedOver(stockAccountIdOrName: string): string {
  return stockAccountIdOrName.slice(0, MAX_ID_LENGTH - SUFFIX.length).toWellFormed() + SUFFIX;
}
