import { formatDecimal, Decimal, type Instant, latestOf, present } from '@daybook/kernel';
import { negated, total } from '../amounts';
import { added, type Costing, issued, opened, revalued, subtracted } from '../costing/layers';
import { changed, type Entry } from '../entry/state';
import type { CostingStarted, InventoryEvent } from '../events';
import type { Valuation } from '../facts';
import { leaves, type Movement, movementFactsOf, movementOf, revalues } from './movement';

/** What an event does to the product's value and dates. It comes before what the event does to the goods. */
export function evolveValue(entry: Entry, event: InventoryEvent, recordedAt: Instant): Entry {
  const movement = movementOf(entry, event);
  const { appliesAt = recordedAt, valuation } = movementFactsOf(event);
  let { costing, nextOrder, valuedAt, outflows } = entry;
  if (event.type === 'CostingStarted') costing = started(entry, event);
  else if (!movement) return entry;
  else if (costing && valuation) costing = moved(costing, movement, valuation, nextOrder);
  if (!movement) return changed(entry, { costing });

  const { kind } = movement;
  const makesLayer = kind === 'RETURN' || kind === 'SURPLUS';
  if (makesLayer && costing?.method === 'FIFO') nextOrder++;
  if (makesLayer || kind === 'RECEIPT' || revalues(movement))
    valuedAt = latestOf(valuedAt ?? appliesAt, appliesAt);
  if (revalues(movement) || (leaves(movement) && kind !== 'UNDONE_RECEIPT')) outflows++;
  return changed(entry, { costing, nextOrder, valuedAt, outflows });
}

function started({ instances, onHand }: Entry, { data }: CostingStarted): Costing {
  const { productId, appliesAt, valuation, ...terms } = data;
  const goods = terms.method === 'SPECIFIC' ? [...instances.values()] : [{ order: 0, quantity: onHand }];
  return opened(terms, goods, valuation ? valueIn(valuation) : '0');
}

/** `nextOrder` is the key of a new layer. */
function moved(
  costing: Costing,
  { kind, goods }: Movement,
  valuation: Valuation,
  nextOrder: number,
): Costing {
  const value = valueIn(valuation);
  const { shares = [value.startsWith('-') ? negated(value) : value] } = valuation;
  const shareOf = (index: number): string => present(shares[index], 'a share of the value');
  const first = (): Movement['goods'][number] => present(goods[0], 'the goods');
  switch (kind) {
    case 'RECEIPT':
      return added(costing, first(), value);
    case 'UNDONE_RECEIPT':
      return subtracted(costing, first(), negated(value));
    case 'ISSUE':
    case 'LOSS':
      return issued(costing, goods, shares);
    case 'RETURN':
    case 'SURPLUS':
      return costing.method === 'SPECIFIC'
        ? goods.reduce((next, part, index) => added(next, part, shareOf(index)), costing)
        : added(costing, { order: nextOrder, quantity: total(goods.map(({ quantity }) => quantity)) }, value);
    case 'SPLIT':
      return costing.method === 'SPECIFIC'
        ? added(
            subtracted(costing, first(), shareOf(0)),
            { ...first(), order: nextOrder, instanceId: first().becomes },
            shareOf(0),
          )
        : costing;
    case 'MOVE':
      return costing;
    case 'OPENING':
    case 'REVALUATION':
      return revalued(costing, value);
  }
}

export function valueIn({ value }: Valuation): string {
  return formatDecimal(new Decimal(value.amount));
}
