import { type AnyQuery, BATCH, type BatchResult, minimalBatchResult, minimalResult } from '@daybook/contract';
import { CommandGateway, QueryGateway } from '@daybook/engine';
import { ok, type Result } from '@daybook/kernel';
import { Controller, Req, RequestMapping, RequestMethod, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { callerOf } from '../access/gate';
import { Metrics } from '../monitoring/metrics';
import { documentation } from './openapi';
import { type Operation, OPERATIONS } from './operations';
import { prefersMinimal, RETURN_MINIMAL } from './prefer';
import { Problems } from './problems';
import { consistencyOf, idempotencyKeyOf, inputOf } from './request-input';

/** Serves every command and query. Its routes are made below from their definitions. */
@Controller('v1')
export class ApiController {
  constructor(
    private readonly commands: CommandGateway,
    private readonly queries: QueryGateway,
    private readonly metrics: Metrics,
    private readonly problems: Problems,
  ) {}

  async serve(operation: Operation, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const input = inputOf(operation, request);
    if (!input.ok) return this.problems.send(reply, input.error);
    const result = await (operation.query
      ? this.ask(operation.query, input.value, request)
      : this.send(operation.name, input.value, request, reply));
    if (result.ok) void reply.code(operation.status).send(result.value);
    else this.problems.send(reply, result.error);
  }

  private async send(
    name: string,
    input: unknown,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<Result<unknown>> {
    const { actor, scopes } = callerOf(request);
    const result = await this.commands.sendNamed(name, input, {
      actor,
      scopes,
      correlationId: request.id,
      idempotencyKey: idempotencyKeyOf(request),
      lane: request.socket,
    });
    if (!result.ok) return result;
    const { value, position } = result.value;
    reply.header('daybook-position', position);
    if (!prefersMinimal(request)) return ok(value);
    reply.header('preference-applied', RETURN_MINIMAL);
    return ok(name === BATCH ? minimalBatchResult(value as BatchResult) : minimalResult(value));
  }

  private async ask(query: AnyQuery, input: unknown, request: FastifyRequest): Promise<Result<unknown>> {
    const consistency = consistencyOf(request);
    if (!consistency.ok) return consistency;
    const { scopes } = callerOf(request);
    const started = performance.now();
    const result = await this.queries.ask(query, input, { scopes, consistency: consistency.value });
    this.metrics.queryAnswered(query.spec.name, performance.now() - started);
    return result;
  }
}

for (const operation of OPERATIONS) {
  const { name, method, path } = operation;
  const { prototype } = ApiController;
  function handler(this: ApiController, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    return this.serve(operation, request, reply);
  }
  // Nest finds a handler's metadata by the function's name.
  const descriptor = { value: Object.defineProperty(handler, 'name', { value: name }) };
  Object.defineProperty(prototype, name, descriptor);
  Req()(prototype, name, 0);
  Res()(prototype, name, 1);
  const route = RequestMapping({ method: RequestMethod[method], path: path.replace(/\{(\w+)\}/g, ':$1') });
  for (const decorate of [route, ...documentation(operation)]) decorate(prototype, name, descriptor);
}
