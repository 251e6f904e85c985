import { queryOf } from '@daybook/contract';
import { CommandGateway, DEFAULT_ENGINE_OPTIONS, Engine, EngineModule, QueryGateway } from '@daybook/engine';
import { EventStore, outcomeUnknown, storeUnavailable } from '@daybook/event-store';
import type { Clock } from '@daybook/kernel';
import { COMMAND_HANDLERS, EVENT_CODEC, FEATURES, QUERY_HANDLERS } from '@daybook/projections';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { Chance } from './chance';

export interface World {
  log: EventStore;
  clock: Clock;
  chance: Chance;
  /** How often each kind of fault has struck. */
  faults: Record<string, number>;
  /** Writes that are still on their way to the log. */
  strays: Promise<unknown>[];
}

export const PRICE_QUERY_HANDLER = QUERY_HANDLERS.find(
  (handler) => queryOf(handler).spec.route === 'POST /components/{name}/calculate',
)!;

/** The real log, as one server reaches it over a bad network. */
function unreliable({ log, chance, faults, strays }: World, isCrashed: () => boolean): EventStore {
  const strikes = (fault: string, odds: number) =>
    chance.oneIn(odds) && (faults[fault] = (faults[fault] ?? 0) + 1);
  let silentAppends = 0;
  const append: EventStore['append'] = async (after, commits) => {
    if (commits.length > 0 && (silentAppends > 0 || strikes('unanswered append', 12))) {
      // Sometimes the silence outlasts the engine's retries.
      silentAppends = silentAppends > 0 ? silentAppends - 1 : chance.pick([0, 0, 4]);
      if (chance.oneIn(3)) await log.append(after, commits);
      else if (chance.oneIn(2)) strays.push(chance.delay(60).then(() => log.append(after, commits)));
      throw outcomeUnknown('no answer');
    }
    return log.append(after, commits);
  };
  return new Proxy(log, {
    get(target, name) {
      const member = target[name];
      if (typeof member !== 'function') return member;
      return async (...args: Parameters<typeof append>) => {
        await chance.delay(strikes('long delay', 30) ? 40 : 2);
        if (
          isCrashed() ||
          strikes(name === 'append' ? 'failed append' : 'failed read', name === 'append' ? 25 : 150)
        )
          throw storeUnavailable('no route');
        const answer = await (name === 'append' ? append(...args) : member.apply(target, args));
        await chance.delay(2);
        // White space fills a read as a long stream would, which is then loaded beside the queue.
        if (name === 'readEvents' && answer.length > 0 && strikes('long stream', 3))
          answer[0].body += ' '.repeat(2 ** 17);
        return answer;
      };
    },
  });
}

@Module({})
class Root {}

/** A server's write path, with no timer of its own that could make a run unrepeatable. */
export async function startNode(world: World) {
  const { clock, chance } = world;
  let crashed = false;
  let elapsed = 0;
  let announceCrash!: () => void;
  const lost = new Promise<'CONNECTION_LOST'>(
    (resolve) => (announceCrash = () => resolve('CONNECTION_LOST')),
  );
  const options = {
    ...DEFAULT_ENGINE_OPTIONS,
    clock,
    stopwatch: () => (elapsed += chance.oneIn(200) ? 300 : chance.below(3)),
    newId: chance.text,
    backOff: () => chance.delay(8),
    queueLimit: 7,
    cacheSize: chance.pick([8, 60, 10_000]),
  };
  const store = { provide: EventStore, useValue: unreliable(world, () => crashed) };
  const imports = [
    EngineModule.register({ codec: EVENT_CODEC, commandHandlers: COMMAND_HANDLERS, options }),
    ...FEATURES.map(({ module }) => module),
  ];
  const root = {
    module: Root,
    global: true,
    imports,
    providers: [store, PRICE_QUERY_HANDLER],
    exports: [store],
  };
  const app = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false }).catch(
    (error) => {
      if (error.code !== 'STORE_UNAVAILABLE') throw error;
    },
  );
  if (!app) return startNode(world);
  const engine = app.get(Engine);
  const submit = engine.submit.bind(engine);
  engine.submit = (work) => {
    const steps = chance.oneIn(8) ? 10_000 : 0;
    return submit({ ...work, decide: (unit) => (unit.budget.spend(steps), work.decide(unit)) });
  };
  const crash = () => {
    crashed = true;
    announceCrash();
  };
  return { commands: app.get(CommandGateway), queries: app.get(QueryGateway), lost, crash };
}
