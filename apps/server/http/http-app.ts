import type { Socket } from 'node:net';
import { type LoggerService, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { AccessController } from '../access/access.controller';
import { Gate } from '../access/gate';
import type { KeySources } from '../access/keyring';
import { BusModule } from '../bus/bus.module';
import { DaybookModule, type DaybookOptions, DEFAULT_LOCATION } from '../daybook.module';
import { LiveFeeds } from '../live/live-feeds';
import { LiveController } from '../live/live.controller';
import { Health } from '../monitoring/health';
import { Metrics } from '../monitoring/metrics';
import { MonitoringController } from '../monitoring/monitoring.controller';
import { RequestLog } from '../monitoring/request-log';
import type { LogLevel } from '../settings';
import { WebhooksModule } from '../webhooks/webhooks.module';
import { ApiController } from './api.controller';
import { answerBrokenRequest } from './broken-requests';
import { serveConsole } from './console';
import { Drain } from './drain';
import { correlationIdOf, FrontDoor } from './front-door';
import { acceptJsonOnly } from './json-body';
import { streamLargeAnswers } from './large-answers';
import { HttpLimits, MAX_HEAD_BYTES } from './limits';
import { serveDocs } from './openapi';
import { Problems } from './problems';

export interface ServerOptions extends DaybookOptions, KeySources, Partial<HttpLimits> {
  readonly amqpUrl?: string;
  readonly webhooksFile?: string;
  /** At `debug`, every answer is logged. */
  readonly logLevel?: LogLevel;
}

@Module({
  controllers: [AccessController, ApiController, LiveController, MonitoringController],
  providers: [Drain, FrontDoor, Health, LiveFeeds, Metrics, Problems, RequestLog],
})
class HttpModule {}

/** The whole server, not yet listening. */
export async function createHttpApp(
  options: ServerOptions,
  logger: LoggerService | false,
): Promise<NestFastifyApplication> {
  const { amqpUrl, webhooksFile, book = DEFAULT_LOCATION.book } = options;
  const limits = new HttpLimits(options);
  const bus = amqpUrl === undefined ? [] : [BusModule.register({ amqpUrl, book })];
  const webhooks = webhooksFile === undefined ? [] : [WebhooksModule.register({ webhooksFile, book })];
  const root = {
    module: HttpModule,
    imports: [DaybookModule.forRoot(options), ...bus, ...webhooks],
    providers: [
      { provide: HttpLimits, useValue: limits },
      { provide: Gate, useValue: new Gate(options) },
    ],
  };
  const adapter = createAdapter(limits, (error, reply) => app.get(FrontDoor).turnAway(error, reply));
  const app: NestFastifyApplication = await NestFactory.create(root, adapter, {
    logger,
    bodyParser: false,
    abortOnError: false,
  });
  const fastify = adapter.getInstance<FastifyInstance>();
  acceptJsonOnly(fastify);
  streamLargeAnswers(fastify);
  app.get(FrontDoor).guard(fastify);
  if (options.logLevel === 'debug') app.get(RequestLog).logEveryAnswer(fastify);
  app.useGlobalFilters(app.get(Problems));
  serveDocs(app);
  serveConsole(app);
  return app.init();
}

function createAdapter(
  limits: HttpLimits,
  onBadUrl: (error: FastifyError, reply: FastifyReply) => void,
): FastifyAdapter {
  const requestTimeout = limits.requestSeconds * 1000;
  return new FastifyAdapter({
    http: {
      maxHeaderSize: MAX_HEAD_BYTES,
      requestTimeout,
      connectionsCheckingInterval: 1000,
      // FrontDoor refuses such a request with a problem, where Node would send no body.
      requireHostHeader: false,
    },
    requestTimeout,
    // An id of any length reaches its rule, and gets its proper error.
    routerOptions: { maxParamLength: MAX_HEAD_BYTES },
    genReqId: correlationIdOf,
    // Drain has refused newcomers and waited for the rest by the time that Fastify closes.
    return503OnClosing: false,
    forceCloseConnections: true,
    // No Nest middleware is used, and its plumbing costs every request.
    skipMiddie: true,
    frameworkErrors: (error: FastifyError, _request: FastifyRequest, reply: FastifyReply) =>
      onBadUrl(error, reply),
    clientErrorHandler: (error: Error, socket: Socket) => answerBrokenRequest(error, socket, limits),
  });
}
