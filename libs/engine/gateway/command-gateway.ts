import { EventEmitter } from 'node:events';
import {
  type AnyCommand,
  authorize,
  BATCH,
  BatchBody,
  type BatchCommand,
  type BatchResult,
  type CommandOptions,
  type CommandType,
  errorsAt,
  idempotencyKeyRule,
  type Input,
  readRequest,
} from '@daybook/contract';
import { fail, invalid, ok, quoted, type Result } from '@daybook/kernel';
import type { CommandBus } from '@nestjs/cqrs';
import type { Engine } from '../write/engine';
import { type Accepted, actorOf, CommandRunner, type Outcome } from './command-runner';
import { keyed } from './idempotency';

export interface Answered {
  readonly command: string;
  /** Undefined for a success. */
  readonly code: string | undefined;
  readonly milliseconds: number;
}

/** Where every transport hands in commands: scopes, validation and idempotency, then the engine and the bus. */
export class CommandGateway extends EventEmitter<{ answered: [Answered] }> {
  private readonly byName: ReadonlyMap<string, AnyCommand>;
  private readonly runner: CommandRunner;

  constructor(
    private readonly engine: Engine,
    bus: CommandBus,
    commands: readonly AnyCommand[],
  ) {
    super();
    this.runner = new CommandRunner(engine, bus);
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
      return accepted.ok ? this.runner.one(accepted.value, options) : accepted;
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
    return atomic
      ? this.runner.all(accepted, request, options)
      : this.runner.each(accepted, request, options);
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

function checkKey(key: string | undefined): Result<unknown> {
  const read = key === undefined ? ok() : idempotencyKeyRule.read(key);
  return read.ok ? read : invalid(errorsAt('Idempotency-Key', read.error));
}

/** What makes a batch's command the same one again. Of an invalid command, only its refusal can be compared. */
function identity(accepted: readonly Result<Accepted>[]): (command: BatchCommand, index: number) => unknown {
  return ({ command, idempotencyKey = null }, index) => {
    const one = accepted[index];
    return [command, idempotencyKey, one?.ok ? one.value.body : one?.error.detail];
  };
}
