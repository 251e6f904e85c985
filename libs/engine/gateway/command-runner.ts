import {
  type AnyCommand,
  BATCH,
  type BatchResult,
  BUILT_IN_ACTORS,
  type CommandOptions,
  type CommandResult,
  isTransient,
  type Need,
} from '@daybook/contract';
import { fail, ok, type Result } from '@daybook/kernel';
import type { CommandBus } from '@nestjs/cqrs';
import type { Engine } from '../write/engine';
import type { Committed, Work } from '../write/job';
import type { UnitOfWork } from '../write/unit-of-work';
import { AnswerRoom } from './answer-room';
import { firstAnswer, keyed, type KeyedRequest, needOf, once } from './idempotency';

/** A command that is allowed and valid. */
export interface Accepted {
  readonly type: AnyCommand;
  readonly body: object;
  readonly request: KeyedRequest | undefined;
}

export type Outcome<Value> = Promise<Result<Committed<Value>>>;

/** Turns accepted commands into the engine's work: one alone, all as one commit, or each as its own. */
export class CommandRunner {
  constructor(
    private readonly engine: Engine,
    private readonly bus: CommandBus,
  ) {}

  one(
    command: Accepted,
    options: CommandOptions,
    room = AnswerRoom.forOne(options),
    index = 0,
  ): Outcome<unknown> {
    return this.submit(options, 1, needsOf(command), async (unit) =>
      room.admit(index, await this.decide(unit, command), unit.budget, command.request ? 1 : 0),
    );
  }

  all(
    commands: readonly Result<Accepted>[],
    request: KeyedRequest | undefined,
    options: CommandOptions,
  ): Outcome<BatchResult> {
    const needs = [needOf(request), ...commands.flatMap((one) => (one.ok ? needsOf(one.value) : []))];
    const decideAll = async (unit: UnitOfWork): Promise<Result<BatchResult>> => {
      const room = AnswerRoom.forBatch(options, commands.length, true);
      const results: CommandResult[] = [];
      for (const [index, command] of commands.entries()) {
        if (!command.ok) return fail({ ...command.error, index });
        const receipts = (request ? 1 : 0) + (command.value.request ? 1 : 0);
        const result = room.admit(index, await this.decide(unit, command.value), unit.budget, receipts);
        if (!result.ok) return fail({ ...result.error, index });
        results.push({ ok: true, value: result.value });
      }
      return ok({ results });
    };
    return this.submit(
      options,
      commands.length,
      needs,
      async (unit) =>
        (request && (await repeated(unit, request, options))) ?? once(unit, request, () => decideAll(unit)),
    );
  }

  /** The batch's key covers each of its commands too, in case it is cut short. */
  async each(
    commands: readonly Result<Accepted>[],
    request: KeyedRequest | undefined,
    options: CommandOptions,
  ): Outcome<BatchResult> {
    if (request) {
      const first = await this.submit<BatchResult | undefined>(
        options,
        1,
        [needOf(request)],
        async (unit) => (await repeated(unit, request, options)) ?? ok(undefined),
      );
      if (!first.ok || first.value.value !== undefined) return first as Result<Committed<BatchResult>>;
    }
    const room = AnswerRoom.forBatch(options, commands.length, false);
    const answers = await Promise.all(
      commands.map(async (command, index) => {
        if (!command.ok) return command;
        const derivedKey = request && [request.key, request.fingerprint, index].join('\n');
        const own = command.value.request ?? keyed(actorOf(options), derivedKey, BATCH, index);
        return this.one({ ...command.value, request: own }, options, room, index);
      }),
    );
    const value: BatchResult = {
      results: answers.map((one, index) =>
        one.ok
          ? { ok: true, value: one.value.value }
          : { ok: false, problem: room.refusal(index, one.error) },
      ),
    };
    const isFinal =
      answers.some((one) => one.ok) && answers.every((one) => one.ok || !isTransient(one.error));
    if (request && isFinal) {
      const kept = await this.submit(options, 1, [needOf(request)], async (unit) => {
        await unit.begin(BATCH);
        return AnswerRoom.forOne(options).admit(
          0,
          await once(unit, request, async () => ok(value)),
          unit.budget,
        );
      });
      if (kept.ok) return kept;
    }
    return ok({ value, position: Math.max(0, ...answers.map((one) => (one.ok ? one.value.position : 0))) });
  }

  private async decide(unit: UnitOfWork, { type, body, request }: Accepted): Promise<Result<unknown>> {
    await unit.begin(type.spec.name);
    return once(unit, request, () => this.bus.execute(new type(body as never, unit)));
  }

  private submit<Value>(
    options: CommandOptions,
    weight: number,
    needs: readonly Need[],
    decide: Work<Value>['decide'],
  ): Outcome<Value> {
    const { correlationId, lane } = options;
    return this.engine.submit({ actor: actorOf(options), correlationId, lane, weight, needs, decide });
  }
}

export function actorOf({ actor }: CommandOptions): string {
  return actor ?? BUILT_IN_ACTORS.application;
}

function needsOf({ type, body, request }: Accepted): Need[] {
  return [needOf(request), ...(type.spec.needs?.(body) ?? [])];
}

/** A batch's first answer, if its key has been used. The transport that asks now may take less than the first. */
async function repeated(
  unit: UnitOfWork,
  request: KeyedRequest,
  options: CommandOptions,
): Promise<Result<BatchResult> | undefined> {
  const first = (await firstAnswer(unit, request)) as Result<BatchResult> | undefined;
  return first && AnswerRoom.forOne(options).admit(0, first, unit.budget);
}
