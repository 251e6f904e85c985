// What stock should be worth, in whole pieces and whole cents. It shares no code with the product.
export type Part = { instanceId: string; quantity: number };
type Layer = { instanceId?: string; quantity: number; worth: number };

export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
export const draw = (worth: number, part: number, whole: number) =>
  Math.floor((2 * worth * part + whole) / (2 * whole));

function spread(amount: number, weights: number[]) {
  const [size, total] = [Math.abs(amount), sum(weights)];
  const shares = weights.map((weight) => Math.floor((size * weight) / total));
  const byRemainder = weights
    .map((weight, index) => ({ index, rest: (size * weight) % total }))
    .sort((a, b) => b.rest - a.rest);
  for (const { index } of byRemainder.slice(0, size - sum(shares))) shares[index]++;
  return shares.map((share) => share * Math.sign(amount));
}

export class CostModel {
  layers: Layer[] = [];

  constructor(readonly method: string) {}

  get value() {
    return sum(this.layers.map(({ worth }) => worth));
  }

  get quantity() {
    return sum(this.layers.map(({ quantity }) => quantity));
  }

  open(parts: Part[], value: number) {
    if (parts.length === 0) return;
    this.arrive(parts.map((part) => ({ ...part, worth: 0 })));
    if (this.quantity > 0) this.revalue(value);
    else if (this.method !== 'SPECIFIC') this.layers = [];
  }

  /** One receipt, return or count. */
  arrive(parts: (Part & { worth: number })[]) {
    const together = {
      instanceId: parts[0].instanceId,
      quantity: sum(parts.map((p) => p.quantity)),
      worth: sum(parts.map((p) => p.worth)),
    };
    for (const part of this.method === 'SPECIFIC' ? parts : [together]) {
      const layer = this.method === 'FIFO' ? undefined : this.layerOf(part.instanceId);
      if (layer) this.change(layer, part.quantity, part.worth);
      else this.layers.push({ ...part });
    }
  }

  /** What each part costs. */
  leave(parts: Part[]) {
    if (this.method === 'SPECIFIC')
      return parts.map((part) => this.take(this.layerOf(part.instanceId)!, part.quantity));
    const quantities = parts.map(({ quantity }) => quantity);
    let cost = 0;
    for (let needed = sum(quantities); needed > 0;) {
      const taken = Math.min(needed, this.layers[0].quantity);
      cost += this.take(this.layers[0], taken);
      needed -= taken;
    }
    return spread(cost, quantities);
  }

  undo({ instanceId, quantity }: Part, worth: number) {
    this.change(this.layerOf(instanceId)!, -quantity, -worth);
  }

  revalue(amount: number) {
    const weights = this.layers.map(({ quantity, worth }) => (this.value === 0 ? quantity : worth));
    spread(amount, weights).forEach((share, index) => (this.layers[index].worth += share));
  }

  private layerOf(instanceId: string) {
    return this.layers.find((layer) => this.method === 'AVERAGE' || layer.instanceId === instanceId);
  }

  private take(layer: Layer, quantity: number) {
    const worth = draw(layer.worth, quantity, layer.quantity);
    this.change(layer, -quantity, -worth);
    return worth;
  }

  private change(layer: Layer, quantity: number, worth: number) {
    layer.quantity += quantity;
    layer.worth += worth;
    // An instance that is counted up from nothing has its layer in its old place.
    if (this.method !== 'SPECIFIC') this.layers = this.layers.filter((one) => one.quantity > 0);
  }
}
