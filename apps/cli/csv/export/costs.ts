import type { InstanceView, LayerView } from '@daybook/inventory';
import { Decimal, Money } from '@daybook/kernel';

interface Layer {
  quantity: Decimal;
  value: Money;
}

/** Shares a product's value out among its instances, to the last minor unit. */
export class Costs {
  private readonly own = new Map<string, Money>();
  /** Newest first. */
  private readonly shared: Layer[] = [];

  constructor(
    layers: readonly LayerView[],
    private readonly currency: string,
  ) {
    for (const {
      instanceId,
      quantity,
      value: { amount },
    } of layers.toReversed()) {
      const value = new Money(new Decimal(amount), currency);
      if (instanceId === null) this.shared.push({ quantity: new Decimal(quantity), value });
      else this.own.set(instanceId, value);
    }
  }

  /** Ask oldest first: an instance without a layer of its own is worth what it would leave at. */
  take({ id, quantity }: InstanceView): Money {
    let cost = this.own.get(id) ?? new Money(new Decimal(0), this.currency);
    let rest = new Decimal(quantity.amount);
    for (let layer = this.shared.at(-1); layer && !rest.isZero(); layer = this.shared.at(-1)) {
      const part = Decimal.min(rest, layer.quantity);
      const drawn = layer.value.draw(part, layer.quantity);
      [cost, rest] = [cost.plus(drawn), rest.minus(part)];
      [layer.value, layer.quantity] = [layer.value.minus(drawn), layer.quantity.minus(part)];
      if (layer.quantity.isZero()) this.shared.pop();
    }
    return cost;
  }
}
