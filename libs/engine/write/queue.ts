import type { Job } from './job';

interface Lane {
  readonly key: string | object;
  jobs: Job[];
}

/** The jobs that are not decided yet. Each lane keeps its order, and the lanes take turns. */
export class Queue {
  private readonly lanes = new Map<string | object, Lane>();
  /** The lanes whose first job could be decided now, longest waiting first. */
  private readonly ready = { light: new Set<Lane>(), heavy: new Set<Lane>() };

  get jobs(): Job[] {
    return [...this.lanes.values()].flatMap(({ jobs }) => jobs);
  }

  add(job: Job): void {
    const lane = this.laneOf(job);
    if (lane.jobs.push(job) === 1) this.place(lane);
  }

  /** The job stays in the queue until it is removed. */
  next(kind: 'light' | 'heavy'): Job | undefined {
    for (const lane of this.ready[kind]) return lane.jobs[0];
    return undefined;
  }

  /** Whether some light job waits for the one that is being decided. */
  keepsWaiting(job: Job): boolean {
    return this.ready.light.size > (job.isHeavy ? 0 : 1);
  }

  /** Call it when a job has changed. If it is first in its lane, the lane goes to the back. */
  requeue(job: Job): void {
    const lane = this.lanes.get(keyOf(job));
    if (lane?.jobs[0] === job) this.place(lane);
  }

  remove(job: Job): void {
    const lane = this.laneOf(job);
    if (lane.jobs[0] === job) lane.jobs.shift();
    else lane.jobs = lane.jobs.filter((other) => other !== job);
    this.place(lane);
  }

  /** Puts jobs that were removed in front again, in their order. */
  putBack(jobs: readonly Job[]): void {
    const others = this.jobs;
    for (const collection of [this.lanes, this.ready.light, this.ready.heavy]) collection.clear();
    for (const job of [...jobs, ...others]) this.add(job);
  }

  private laneOf(job: Job): Lane {
    const key = keyOf(job);
    let lane = this.lanes.get(key);
    if (!lane) this.lanes.set(key, (lane = { key, jobs: [] }));
    return lane;
  }

  private place(lane: Lane): void {
    this.ready.light.delete(lane);
    this.ready.heavy.delete(lane);
    const [first] = lane.jobs;
    if (!first) this.lanes.delete(lane.key);
    else if (!first.isParked) this.ready[first.isHeavy ? 'heavy' : 'light'].add(lane);
  }
}

function keyOf({ work }: Job): string | object {
  return work.lane ?? work.actor;
}
