// Sends random commands about one costed product and the boxes that it is packed in, and keeps the model in step.
import type { Chance } from '../simulation/chance';
import { type Loose, money } from '../support/client';
import { CostModel, draw, type Part, sum } from './cost-model';
import type { Shop } from './shop';

export const PLACES = ['north', 'south'];
export const amount = (value: Loose) => Number(value.amount ?? value);
export const cents = (value: Loose) => Math.round(amount(value) * 100);
const cash = (minor: number, digits = 2) => money((minor / 10 ** digits).toFixed(digits));
const partOf = ({ instanceId, id, quantity }: Loose): Part => ({
  instanceId: instanceId ?? id,
  quantity: amount(quantity),
});

export class TradeRun {
  model: CostModel | undefined;
  /** As the last check saw them. */
  instances: Loose[] = [];
  locks: Loose[] = [];
  readonly wishes = new Map<string, { location?: string; color?: string }>();
  private readonly boxes = new Map<string, string>();
  private readonly receipts = new Map<string, number>();
  private readonly parcels = new Map<string, (Part & { worth?: number })[]>();

  constructor(
    private readonly shop: Shop,
    readonly productId: string,
    private readonly method: string,
    private readonly chance: Chance,
    private readonly seen: Set<string>,
  ) {}

  async receive() {
    const quantity = 1 + this.chance.below(9);
    const tenthsOfCents = this.chance.below(5) === 0 ? 0 : this.chance.below(9000);
    const price = this.model && { unitCost: cash(tenthsOfCents, 3), creditAccountId: 'supplier' };
    const fields = {
      location: this.maybe(PLACES),
      resourceId: this.maybe(['shelf'], 5),
      features: { color: this.color() },
    };
    const { id } = await this.send('receive', 'POST', '/instances', {
      productId: this.productId,
      quantity,
      ...fields,
      ...price,
    });
    this.receipts.set(id, draw(tenthsOfCents, quantity, 10));
    this.model?.arrive([{ instanceId: id, quantity, worth: this.receipts.get(id)! }]);
  }

  async startCosting() {
    const accounts = {
      stockAccountId: 'goods',
      costOfGoodsAccountId: 'sold',
      adjustmentAccountId: 'lost',
      creditAccountId: 'supplier',
    };
    const body = { method: this.method, ...accounts, unitCost: cash(1237, 3) };
    if (!(await this.send('start', 'POST', `/inventory/${this.productId}/costing`, body))) return;
    const parts = this.instances.map(partOf);
    this.model = new CostModel(this.method);
    this.model.open(parts, draw(1237, sum(parts.map(({ quantity }) => quantity)), 10));
  }

  async lock() {
    const wish = { location: this.maybe(PLACES, 3), color: this.maybe([this.color()], 3) };
    const lock = await this.send('lock', 'POST', '/locks', {
      productId: this.productId,
      owner: this.chance.pick(['ann', 'bob']),
      quantity: 1 + this.chance.below(9),
      reason: this.maybe(['DAMAGE'], 4),
      ttl: this.maybe(['PT1H', 'PT3H'], 3),
      wait: this.chance.below(3) > 0,
      location: wish.location,
      criteria: wish.color && { field: 'features.color', eq: wish.color },
    });
    if (lock) this.wishes.set(lock.id, wish);
  }

  async release() {
    await this.onLock('release', this.openLock(), { quantity: this.maybe([1, 2, 5]) });
  }

  async fulfil() {
    const [lock, quantity] = [this.openLock(), this.maybe([1, 2, 3])];
    if (!(await this.onLock('fulfil', lock, { quantity }))) return;
    let needed = quantity ?? Infinity;
    const parts = lock.blockades.map(partOf).flatMap((part: Part) => {
      const taken = Math.min(needed, part.quantity);
      needed -= taken;
      return taken > 0 ? [{ ...part, quantity: taken }] : [];
    });
    this.ship(lock, parts);
  }

  async takeBack() {
    const lock = this.chance.pick(this.locks.filter(({ shipped }) => shipped.length > 0));
    const [quantity, instanceId] = [
      this.maybe([1, 2]),
      lock && this.maybe<Loose>(lock.shipped, 3)?.instanceId,
    ];
    const answer = await this.onLock('return', lock, {
      quantity,
      instanceId,
      location: this.maybe(PLACES, 3),
    });
    if (!answer || !this.model) return;
    let needed = quantity ?? Infinity;
    const parts: (Part & { worth: number })[] = [];
    for (const parcel of this.parcels.get(lock.id)!.toReversed()) {
      const taken = instanceId && parcel.instanceId !== instanceId ? 0 : Math.min(needed, parcel.quantity);
      if (taken === 0) continue;
      const worth = draw(parcel.worth!, taken, parcel.quantity);
      parts.push({ instanceId: parcel.instanceId, quantity: taken, worth });
      [parcel.quantity, parcel.worth, needed] = [
        parcel.quantity - taken,
        parcel.worth! - worth,
        needed - taken,
      ];
    }
    expect(cents(answer.cost)).toBe(sum(parts.map(({ worth }) => worth)));
    // Which new instance a part became shows in the event alone.
    const [event] = (await this.shop.api.get('/events?type=GoodsReturned&newestFirst=true&limit=1')).items;
    this.model.arrive(
      parts.map((part, index) => ({ ...part, instanceId: event.data.parts[index].restockedAs })),
    );
  }

  async count() {
    const instance = this.chance.pick(this.instances);
    const [quantity, unitCost] = [this.chance.below(9), this.model && this.maybe([333])];
    const body = { quantity, displace: this.chance.below(3) > 0, unitCost: unitCost && cash(unitCost) };
    if (!instance || !(await this.send('count', 'PATCH', `/instances/${instance.id}`, body)) || !this.model)
      return;
    const gain = quantity - amount(instance.quantity);
    if (gain < 0) this.model.leave([{ instanceId: instance.id, quantity: -gain }]);
    if (gain <= 0) return;
    const worth = unitCost ? unitCost * gain : draw(this.model.value, gain, this.model.quantity);
    this.model.arrive([{ instanceId: instance.id, quantity: gain, worth }]);
  }

  async relabel() {
    await this.onInstance('relabel', 'PATCH', '', { features: { color: this.color() } });
  }

  async map() {
    if (this.chance.below(2) === 0) await this.onInstance('map', 'PUT', '/resource', { resourceId: 'shelf' });
    else await this.onInstance('unmap', 'DELETE', '/resource');
  }

  async remove() {
    const instance = await this.onInstance(
      'remove',
      'DELETE',
      `?owner=ann&displace=${this.chance.below(3) > 0}`,
    );
    if (!instance) return;
    let rest = amount(instance.quantity);
    for (const lock of this.locks.toReversed().filter(({ owner }) => owner === 'ann')) {
      const parts = lock.blockades.map(partOf).filter(({ instanceId }: Part) => instanceId === instance.id);
      if (parts.length > 0) this.ship(lock, parts);
      rest -= parts[0]?.quantity ?? 0;
    }
    if (rest > 0) this.model?.leave([{ instanceId: instance.id, quantity: rest }]);
  }

  async move() {
    const instance = this.chance.pick(this.instances);
    const body = { to: this.chance.pick(PLACES), quantity: this.maybe([1, 2, 3]) };
    const moved = instance && (await this.send('move', 'POST', `/instances/${instance.id}/move`, body));
    if (!moved || moved.id === instance.id || this.model?.method !== 'SPECIFIC') return;
    const [worth] = this.model.leave([{ instanceId: instance.id, quantity: body.quantity! }]);
    this.model.arrive([{ ...partOf(moved), worth }]);
  }

  async undo() {
    const instance = this.chance.pick(this.instances.slice(-2));
    if (instance && (await this.send('undo', 'POST', `/instances/${instance.id}/undo-receipt`, {})))
      this.model?.undo(partOf(instance), this.receipts.get(instance.id)!);
  }

  async revalue() {
    const change = this.maybe([-(this.model?.value ?? 0)], 5) ?? this.chance.below(3000) - 1800;
    const body = { amount: cash(change), accountId: 'supplier' };
    if (await this.send('revalue', 'POST', `/inventory/${this.productId}/revalue`, body))
      this.model!.revalue(change);
  }

  async pack() {
    const instance = this.chance.pick(this.instances);
    const box =
      instance &&
      (await this.send('pack', 'POST', '/instances', { productId: 'box', contents: [instance.id] }));
    if (box) this.boxes.set(box.id, instance.id);
  }

  async openBox() {
    const [boxId, contentId] = this.chance.pick([...this.boxes]) ?? [];
    if (!this.boxes.delete(boxId)) return;
    await this.send('move box', 'POST', `/instances/${boxId}/move`, { to: this.chance.pick(PLACES) });
    if (this.chance.below(2) === 0)
      return void (await this.send('unpack', 'POST', `/instances/${boxId}/unpack`, {}));
    await this.send('remove box', 'DELETE', `/instances/${boxId}`);
    const content = partOf(this.instances.find(({ id }) => id === contentId));
    if (content.quantity > 0) this.model?.leave([content]);
  }

  wait() {
    this.shop.clock.advance('PT1H');
  }

  private ship(lock: Loose, parts: Part[]) {
    const costs = this.model?.leave(parts);
    const shipped = parts.map((part, index) => ({ ...part, worth: costs?.[index] }));
    this.parcels.set(lock.id, [...(this.parcels.get(lock.id) ?? []), ...shipped]);
  }

  private color() {
    return this.chance.pick(['red', 'blue']);
  }

  private maybe<T>(items: readonly T[], odds = 2) {
    return this.chance.below(odds) === 0 ? this.chance.pick(items) : undefined;
  }

  private openLock() {
    return this.chance.pick(this.locks.filter(({ status }) => status === 'ACTIVE' || status === 'WAITING'));
  }

  private onLock(verb: string, lock: Loose, fields: object) {
    return lock && this.send(verb, 'POST', `/locks/${lock.id}/${verb}`, { owner: lock.owner, ...fields });
  }

  /** Gives the instance that it chose, if the command was accepted. */
  private async onInstance(name: string, method: string, rest: string, body?: object) {
    const instance = this.chance.pick(this.instances);
    return instance && (await this.send(name, method, `/instances/${instance.id}${rest}`, body)) && instance;
  }

  /** Undefined if it is refused. */
  private async send(name: string, method: string, path: string, body?: object) {
    const answer = await this.shop.api.call(method, path, body);
    if (answer.status >= 300) expect(answer.body).toMatchObject({ status: 422 });
    this.seen.add(answer.status < 300 ? name : answer.body.code);
    return answer.status < 300 ? answer.body : undefined;
  }
}
