import type { OutgoingHttpHeaders } from 'node:http';
import { authorize, ListEvents } from '@daybook/contract';
import { EventStore } from '@daybook/event-store';
import type { Result } from '@daybook/kernel';
import { applyDecorators, Controller, Get, Req, Res } from '@nestjs/common';
import { ApiHeader, ApiResponse } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Gate } from '../access/gate';
import { requestDocumentation } from '../http/openapi';
import { Problems } from '../http/problems';
import { LiveFeeds } from './live-feeds';
import { feedParamsOf, FollowEventsParams, positionRule } from './params';

const EVENT_STREAM = 'text/event-stream';

const FOLLOW_EVENTS = {
  name: 'FollowEvents',
  summary: 'Follow the log as server-sent events',
  scopes: ListEvents.spec.scopes,
  dto: FollowEventsParams,
  pathFields: [],
  fieldsInQuery: true,
};

@Controller('v1')
export class LiveController {
  constructor(
    private readonly feeds: LiveFeeds,
    private readonly log: EventStore,
    private readonly gate: Gate,
    private readonly problems: Problems,
  ) {}

  @Get('events/live')
  @applyDecorators(...requestDocumentation(FOLLOW_EVENTS))
  @ApiHeader({
    name: 'Last-Event-ID',
    description: 'The position to resume after. It wins over `after`.',
    required: false,
    schema: positionRule.schema,
  })
  @ApiResponse({
    status: 200,
    description: 'A message for each event: `id` is its position, and `data` its `EventView` as JSON.',
    content: { [EVENT_STREAM]: { schema: { type: 'string' } } },
  })
  async follow(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const params = this.allows(request).flatMap(() => feedParamsOf(request));
    if (!params.ok) return this.problems.send(reply, params.error);
    // While the status can still say that the log is down.
    await this.log.head();
    const admitted = this.feeds.admit();
    if (!admitted.ok) return this.problems.send(reply, admitted.error);

    reply.hijack().raw.writeHead(200, {
      ...(reply.getHeaders() as OutgoingHttpHeaders),
      'content-type': EVENT_STREAM,
      'cache-control': 'no-store',
      // Keeps nginx from holding events back.
      'x-accel-buffering': 'no',
    });
    reply.raw.flushHeaders();
    if (request.method === 'HEAD') reply.raw.end();
    else
      this.feeds.start(params.value, reply.raw, () => !request.socket.destroyed && this.allows(request).ok);
  }

  private allows({ headers }: FastifyRequest): Result<undefined> {
    return this.gate
      .identify(headers)
      .flatMap(({ scopes }) => authorize(scopes, FOLLOW_EVENTS.scopes, FOLLOW_EVENTS.name));
  }
}
