import { restoreSnapshot } from '@daybook/engine';
import {
  type Commit,
  DamagedLog,
  type EventStore,
  lastPositionOf,
  parseHeader,
  type Snapshot,
} from '@daybook/event-store';
import { Archive, Parcels } from '@daybook/inventory';
import {
  type Aggregate,
  canonicalJson,
  type DomainEvent,
  type EventFamily,
  type Instant,
  messageOf,
  streamName,
} from '@daybook/kernel';
import { EVENT_CODEC, PROJECTIONS } from '../features';
import { commitFaultOf, STATE_CHECKS, type StateOf } from './invariants';
import { StockAudit } from './stock-audit';

/** A state is checked again once it has had one event for this many of its records. */
const RECORDS_PER_EVENT = 50;

/** There is one for every past shipment or month, so they are folded only where there is a snapshot to check. */
const HISTORIES = new Set<Aggregate>([Parcels, Archive]);

interface Folded {
  readonly aggregate: Aggregate;
  readonly stream: string;
  state: unknown;
  version: number;
  position: number;
  checkedVersion: number;
  /** The stored snapshot, until the fold has reached it. */
  snapshot: Snapshot | undefined;
}

/** Folds every long-lived aggregate from the start of the log, and checks its invariants and its stored snapshot. */
export class AggregateAudit {
  private readonly families: readonly EventFamily[] = PROJECTIONS.map(({ events }) => events);
  private readonly folded = new Map<string, Folded>();
  private readonly stock = new StockAudit();

  constructor(private readonly log: EventStore) {}

  async follow(commit: Commit): Promise<void> {
    const { recordedAt } = parseHeader(commit.header);
    const events = commit.events.map((body) => EVENT_CODEC.decode(body));
    const touched = new Set<Folded>();
    for (const [offset, event] of events.entries()) {
      const family = this.families.find(({ types }) => Object.hasOwn(types, event.type));
      for (const [aggregate, id] of family?.streamsOf(event) ?? []) {
        if (!aggregate.snapshot) continue;
        const one =
          this.folded.get(streamName(aggregate, id)) ??
          (await this.begin(aggregate, id, commit.first + offset));
        if (!one) continue;
        if (one.position < commit.first + offset) evolve(one, event, commit.first + offset, recordedAt);
        touched.add(one);
      }
    }
    const stateOf: StateOf = (aggregate, id) =>
      (this.folded.get(streamName(aggregate, id))?.state ?? aggregate.initial) as never;
    const fault = commitFaultOf(events, stateOf) ?? this.stock.faultOf(events, stateOf);
    if (fault !== undefined) throw new DamagedLog(commit.first, fault);
    for (const one of touched) {
      const weight = one.aggregate.weigh?.(one.state) ?? 1;
      if ((one.version - one.checkedVersion) * RECORDS_PER_EVENT >= weight) checkState(one);
      if (one.snapshot && one.snapshot.position <= lastPositionOf(commit))
        await checkSnapshot(one, one.snapshot);
    }
  }

  finish(): void {
    for (const one of this.folded.values()) if (one.checkedVersion < one.version) checkState(one);
  }

  private async begin(aggregate: Aggregate, id: string, position: number): Promise<Folded | undefined> {
    const stream = streamName(aggregate, id);
    const snapshot = await this.log.loadSnapshot(stream);
    if (HISTORIES.has(aggregate)) {
      // A running server may save the first snapshot when its stream has been passed over until now.
      const [first] = snapshot ? await this.log.readEvents({ stream, after: 0, limit: 1 }) : [];
      if (first?.position !== position) return undefined;
    }
    const one = {
      aggregate,
      stream,
      state: aggregate.initial,
      version: 0,
      position: 0,
      checkedVersion: 0,
      snapshot,
    };
    this.folded.set(stream, one);
    return one;
  }
}

function evolve(one: Folded, event: DomainEvent, position: number, recordedAt: Instant): void {
  try {
    one.state = one.aggregate.evolve(one.state, event, recordedAt);
  } catch (error) {
    throw new DamagedLog(position, `its event does not fit ${one.stream} (${messageOf(error)})`);
  }
  one.version++;
  one.position = position;
}

function checkState(one: Folded): void {
  const fault = STATE_CHECKS.get(one.aggregate)?.(one.state as never);
  if (fault !== undefined) throw new DamagedLog(one.position, `in ${one.stream}, ${fault}`);
  one.checkedVersion = one.version;
}

/** A snapshot that the engine would ignore does no harm. One that it would trust must be true. */
async function checkSnapshot(one: Folded, snapshot: Snapshot): Promise<void> {
  one.snapshot = undefined;
  const restored = await restoreSnapshot(one.aggregate, snapshot);
  const rowsOf = (state: unknown): string =>
    canonicalJson([...(one.aggregate.snapshot?.toRows(state) ?? [])]);
  if (restored && (restored.version !== one.version || rowsOf(restored.state) !== rowsOf(one.state))) {
    throw new DamagedLog(snapshot.position, `the snapshot of ${one.stream} is not what its events give`);
  }
}
