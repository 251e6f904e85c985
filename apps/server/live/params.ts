import { errorsAt, is, MAX_PAGE_SIZE, OptionalField, readRequest, TypeField } from '@daybook/contract';
import { invalid, ok, type Result } from '@daybook/kernel';
import type { FastifyRequest } from 'fastify';
import { consistencyOf, fromText } from '../http/request-input';

export const positionRule = is.integer(0);

export class FollowEventsParams {
  @OptionalField(positionRule, 'Only events after this position. The whole log by default.')
  readonly after?: number;

  @OptionalField(is.line(300), 'Such as `account-cash` or `inventory-laptop`.')
  readonly stream?: string;

  @TypeField
  readonly type?: string;

  @OptionalField(is.integer(1, MAX_PAGE_SIZE), 'Ends the feed after this many events.')
  readonly limit?: number;
}

/** `Last-Event-ID` wins over `after`, as a browser that reconnects repeats its first URL. */
export function feedParamsOf(request: FastifyRequest): Result<FollowEventsParams> {
  // Like any query it takes `consistency`, which changes nothing: no read model is involved.
  const { consistency, ...parameters } = request.query as Record<string, unknown>;
  const input = Object.fromEntries(fromText(FollowEventsParams, Object.entries(parameters)));
  return consistencyOf(request)
    .flatMap(() => readRequest(FollowEventsParams, input))
    .flatMap(({ after, stream, type, limit }) =>
      lastEventIdOf(request).map((seen) => ({ after: seen ?? after, stream, type, limit })),
    );
}

function lastEventIdOf({ headers }: FastifyRequest): Result<number | undefined> {
  const text = headers['last-event-id']?.toString() ?? '';
  if (text === '') return ok(undefined);
  const position = positionRule.read(positionRule.fromText?.(text));
  return position.ok ? position : invalid(errorsAt('Last-Event-ID', position.error));
}
