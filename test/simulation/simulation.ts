import 'reflect-metadata';
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AccountingFacade } from '@daybook/accounting';
import { queryOf } from '@daybook/contract';
import { openEventStore } from '@daybook/event-store';
import { InventoryFacade } from '@daybook/inventory';
import { ManualClock } from '@daybook/kernel';
import { OrdersFacade } from '@daybook/orders';
import { verifyLog } from '@daybook/projections';
import { DaybookModule } from '@daybook/server';
import { NestFactory } from '@nestjs/core';
import { Chance } from './chance';
import { type Attempt, checkHistory, checkViews, MAYBE_WRITTEN, NOT_WRITTEN } from './check';
import { commandOf, gistOf, OPENING_COMMANDS, randomRequest, type Request } from './model';
import { PRICE_QUERY_HANDLER, startNode, type World } from './node';

const CLIENTS = 10;
const REQUESTS = 400;
const MAX_TRIES = 60;

/** Clients, two servers and one log, with faults. Throws if anything disagrees with the model. */
export async function simulate(seed: number) {
  const data = mkdtempSync(join(tmpdir(), 'daybook-simulation-'));
  const clock = new ManualClock('2024-01-01');
  const log = await openEventStore({ data, book: 'main' });
  try {
    const world: World = { log, clock, chance: new Chance(seed), faults: {}, strays: [] };
    const attempts = await runClients(world, clock);
    const shop = checkHistory(await log.readCommits(0, 1e6), attempts);
    const { hash } = await verifyLog(log, () => undefined);

    const app = await NestFactory.createApplicationContext(
      DaybookModule.forRoot({ data, clock, threads: false }),
      { logger: false },
    );
    const facades = {
      accounting: app.get(AccountingFacade),
      inventory: app.get(InventoryFacade),
      orders: app.get(OrdersFacade),
    };
    await checkViews(facades, shop, Date.parse(clock.now())).finally(() => app.close());
    return { hash, attempts, faults: world.faults };
  } finally {
    await log.close();
    rmSync(data, { recursive: true, force: true });
  }
}

async function runClients(world: World, clock: ManualClock) {
  const { log, chance, faults } = world;
  const nodes = [await startNode(world), await startNode(world)];
  const requests: Request[] = [];
  const attempts: Attempt[] = [];
  const moment = async () => ({ time: Date.parse(clock.now()), head: await log.head() });

  async function attempt(request: Request, id: string, idempotencyKey: string | undefined) {
    const { commands, queries, lost } = chance.pick(nodes);
    const sent = await moment();
    const send = async () => {
      if (request.kind === 'price') {
        return (
          await queries.ask(queryOf(PRICE_QUERY_HANDLER), { name: 'goods', parameters: { quantity: 1 } })
        ).map((value) => ({ value }));
      }
      const { command, body } = commandOf(request);
      return commands.sendNamed(command, body, {
        idempotencyKey,
        correlationId: id,
        lane: chance.pick(['a', 'b', 'c', id]),
      });
    };
    const result = await Promise.race([lost, send()]);
    const outcome =
      typeof result === 'string'
        ? { gist: result }
        : result.ok
          ? { gist: gistOf(request, result.value.value), position: result.value.position }
          : { gist: result.error.code };
    attempts.push({ id, request, sent, answered: await moment(), ...outcome });
    return outcome;
  }

  async function complete(request: Request) {
    const key = chance.oneIn(5) ? undefined : request.id;
    for (let tries = 1; tries <= MAX_TRIES; tries++) {
      const { gist, position } = await attempt(request, `${request.id}.${tries}`, key);
      const mayRetry = NOT_WRITTEN.includes(gist) || (key !== undefined && MAYBE_WRITTEN.includes(gist));
      // An answer may also be lost on its way back.
      if (!mayRetry && !(key !== undefined && position !== undefined && chance.oneIn(8))) return;
      await chance.delay(10 * tries);
    }
    assert.fail(`${JSON.stringify(request)} made no progress in ${MAX_TRIES} tries`);
  }

  async function client() {
    while (requests.length < REQUESTS) {
      const request = randomRequest(chance, requests);
      requests.push(request);
      await complete(request);
      if (chance.oneIn(6)) clock.advance('PT10S');
      if (chance.oneIn(80)) await crashOne();
      await chance.delay(10);
    }
  }

  async function crashOne() {
    const index = chance.below(nodes.length);
    faults.crash = (faults.crash ?? 0) + 1;
    nodes[index].crash();
    nodes[index] = await startNode(world);
  }

  for (
    let tries = 1;
    !(await nodes[0].commands.batch({ commands: OPENING_COMMANDS }, { idempotencyKey: 'opening' })).ok;
    tries++
  ) {
    assert.ok(tries < MAX_TRIES, 'the shop did not open');
  }
  await Promise.all(Array.from({ length: CLIENTS }, client));
  for (const node of nodes) node.crash();
  await Promise.all(world.strays);
  return attempts;
}
