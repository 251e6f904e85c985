// The entry point of the thread behind ThreadedRunner.
import 'reflect-metadata';
import { parentPort, workerData } from 'node:worker_threads';
import { openEventStore } from '@daybook/event-store';
import { present } from '@daybook/kernel';
import { openReadStore } from '@daybook/read-store';
import { EVENT_CODEC, PROJECTIONS } from './features';
import { ProjectionRunner } from './runner/runner';
import type { BookLocation, RunnerMessage } from './runner/threaded-runner';

async function serve(location: BookLocation): Promise<void> {
  const port = present(parentPort, 'the parent thread');
  const here = { ...location, threads: false };
  const log = await openEventStore(here);
  const store = await openReadStore(here);
  const runner = new ProjectionRunner(log, store, EVENT_CODEC, PROJECTIONS);
  runner.on('status', (statuses) => port.postMessage(statuses)).start();
  await new Promise<void>((resolve) => {
    port.on('message', (message: RunnerMessage) => (message === 'stop' ? resolve() : runner.nudge()));
  });
  await runner.stop();
  await Promise.all([log.close(), store.close()]);
  process.exit();
}

void serve(workerData as BookLocation);
