import { EventEmitter } from 'node:events';
import {
  type AnyCommand,
  authorize,
  BATCH,
  BatchBody,
  type BatchCommand,
  type BatchResult,
  BUILT_IN_ACTORS,
  type CommandOptions,
  type CommandResult,
  type CommandType,
  detailsOf,
  errorsAt,
  idempotencyKeyRule,
  type Input,
  isTransient,
  readRequest,
} from '@daybook/contract';
import { fail, invalid, ok, quoted, type Result } from '@daybook/kernel';
import type { CommandBus } from '@nestjs/cqrs';
import type { Committed } from '../write/decider';
import type { Engine } from '../write/engine';
import type { UnitOfWork } from '../write/unit-of-work';
import { firstAnswer, keyed, type KeyedRequest, once } from './idempotency';

/** A command that is allowed and valid. */
interface Accepted {
  readonly type: AnyCommand;
  readonly body: object;
  readonly request: KeyedRequest | undefined;
}

export interface Answered {
  readonly command: string;
  /** Undefined for a success. */
  readonly code: string | undefined;
  readonly milliseconds: number;
}

type Outcome<Value> = Promise<Result<Committed<Value>>>;

/** Where every transport hands in commands: scopes, validation and idempotency, then the engine and the bus. */
export class CommandGateway extends EventEmitter<{ answered: [Answered] }> {
  private readonly byName: ReadonlyMap<string, AnyCommand>;

  constructor(
    private readonly engine: Engine,
    private readonly bus: CommandBus,
    commands: readonly AnyCommand[],
  ) {
    super();
    this.byName = new Map(commands.filter(({ spec }) => spec.route).map((type) => [type.spec.name, type]));
  }

  /** The typed entry, for facades. */
  async execute<Body extends object, Value>(
    type: CommandType<Body, Value>,
    input: Input<Body>,
    options: CommandOptions = {},
  ): Promise<Result<Value>> {
    return (await this.send(type, input, options)).map(({ value }) => value as Value);
  }

  /** Runs commands of any modules in order: by default as one commit. */
  async batch(input: Input<BatchBody>, options: CommandOptions = {}): Promise<Result<BatchResult>> {
    return (await this.sendNamed(BATCH, input, options)).map(({ value }) => value as BatchResult);
  }

  /** Takes the name of any command that has a route, or `Batch`. */
  async sendNamed(name: string, input: unknown, options: CommandOptions = {}): Outcome<unknown> {
    if (name === BATCH) return this.observed(BATCH, () => this.runBatch(input, options));
    const type = this.typeNamed(name);
    return type.ok ? this.send(type.value, input, options) : type;
  }

  send(type: AnyCommand, input: unknown, options: CommandOptions = {}): Outcome<unknown> {
    return this.observed(type.spec.name, async () => {
      const accepted = this.engine
        .admit(1)
        .flatMap(() => this.accept(type, input, options, options.idempotencyKey));
      return accepted.ok ? this.submit(options, 1, (unit) => this.decide(unit, accepted.value)) : accepted;
    });
  }

  private async runBatch(input: unknown, options: CommandOptions): Outcome<BatchResult> {
    const batch = checkKey(options.idempotencyKey).flatMap(() => readRequest(BatchBody, input));
    if (!batch.ok) return batch;
    const { commands, atomic = true } = batch.value;
    const admitted = this.engine.admit(commands.length);
    if (!admitted.ok) return admitted;

    const accepted = commands.map(({ command, body, idempotencyKey }) =>
      this.typeNamed(command).flatMap((type) => this.accept(type, body, options, idempotencyKey)),
    );
    for (const [index, one] of accepted.entries()) {
      if (!one.ok && one.error.code === 'FORBIDDEN') return fail({ ...one.error, index });
    }

    const request = keyed(actorOf(options), options.idempotencyKey, BATCH, [
      atomic,
      commands.map(identity(accepted)),
    ]);
    if (!atomic) return this.runEach(accepted, request, options);
    return this.submit(options, commands.length, (unit) =>
      once(unit, request, () => this.decideAll(unit, accepted)),
    );
  }

  private async decideAll(
    unit: UnitOfWork,
    commands: readonly Result<Accepted>[],
  ): Promise<Result<BatchResult>> {
    const results: CommandResult[] = [];
    for (const command of commands) {
      const result = at(results.length, command.ok ? await this.decide(unit, command.value) : command);
      if (!result.ok) return result;
      results.push({ ok: true, value: result.value });
    }
    return ok({ results });
  }

  /** Each command is its own commit. The batch's key covers each of them too, in case it is cut short. */
  private async runEach(
    commands: readonly Result<Accepted>[],
    request: KeyedRequest | undefined,
    options: CommandOptions,
  ): Outcome<BatchResult> {
    if (request) {
      const first = await this.submit(
        options,
        1,
        async (unit) => (await firstAnswer(unit, request)) ?? ok(undefined),
      );
      if (!first.ok || first.value.value !== undefined) return first as Result<Committed<BatchResult>>;
    }
    const answers = await Promise.all(
      commands.map(async (command, index) => {
        if (!command.ok) return command;
        const derivedKey = request && [request.key, request.fingerprint, index].join('\n');
        const own = command.value.request ?? keyed(actorOf(options), derivedKey, BATCH, index);
        return this.submit(options, 1, (unit) => this.decide(unit, { ...command.value, request: own }));
      }),
    );
    const value: BatchResult = {
      results: answers.map((one) =>
        one.ok ? { ok: true, value: one.value.value } : { ok: false, problem: detailsOf(one.error) },
      ),
    };
    const isFinal =
      answers.some((one) => one.ok) && answers.every((one) => one.ok || !isTransient(one.error));
    if (request && isFinal) {
      const kept = await this.submit(options, 1, (unit) => {
        unit.command = BATCH;
        return once(unit, request, async () => ok(value));
      });
      if (kept.ok) return kept;
    }
    return ok({ value, position: Math.max(0, ...answers.map((one) => (one.ok ? one.value.position : 0))) });
  }

  private typeNamed(name: string): Result<AnyCommand> {
    const type = this.byName.get(name);
    return type
      ? ok(type)
      : invalid([{ field: 'command', message: `${quoted(name)} is not a known command` }]);
  }

  private accept(
    type: AnyCommand,
    input: unknown,
    options: CommandOptions,
    key: string | undefined,
  ): Result<Accepted> {
    const { name, scopes, body: dto } = type.spec;
    return authorize(options.scopes, scopes, name)
      .flatMap(() => checkKey(key))
      .flatMap(() => readRequest(dto, input))
      .flatMap((body) => authorize(options.scopes, type.spec.scopesFor?.(body) ?? [], name).map(() => body))
      .map((body) => ({ type, body, request: keyed(actorOf(options), key, name, body) }));
  }

  private decide(unit: UnitOfWork, { type, body, request }: Accepted): Promise<Result<unknown>> {
    unit.command = type.spec.name;
    return once(unit, request, () => this.bus.execute(new type(body as never, unit)));
  }

  private submit<Value>(
    options: CommandOptions,
    weight: number,
    decide: (unit: UnitOfWork) => Promise<Result<Value>>,
  ): Outcome<Value> {
    return this.engine.submit({
      actor: actorOf(options),
      correlationId: options.correlationId,
      weight,
      decide,
    });
  }

  private async observed<Value>(command: string, run: () => Outcome<Value>): Outcome<Value> {
    const started = performance.now();
    const result = await run();
    this.emit('answered', {
      command,
      code: result.ok ? undefined : result.error.code,
      milliseconds: performance.now() - started,
    });
    return result;
  }
}

function actorOf({ actor }: CommandOptions): string {
  return actor ?? BUILT_IN_ACTORS.application;
}

function checkKey(key: string | undefined): Result<unknown> {
  const read = key === undefined ? ok() : idempotencyKeyRule.read(key);
  return read.ok ? read : invalid(errorsAt('Idempotency-Key', read.error));
}

function at<Value>(index: number, result: Result<Value>): Result<Value> {
  return result.ok ? result : fail({ ...result.error, index });
}

/** What makes a batch's command the same one again. Of an invalid command, only its refusal can be compared. */
function identity(accepted: readonly Result<Accepted>[]): (command: BatchCommand, index: number) => unknown {
  return ({ command, idempotencyKey = null }, index) => {
    const one = accepted[index];
    return [command, idempotencyKey, one?.ok ? one.value.body : one?.error.detail];
  };
}
