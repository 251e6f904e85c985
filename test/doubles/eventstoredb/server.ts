// A stand-in for one EventStoreDB node, for the real client to talk to over loopback. It is not EventStoreDB:
// it serves gossip, Append and reads of one stream from memory, and answers every other call with UNIMPLEMENTED.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { GossipService } from '@eventstore/db-client/generated/gossip_grpc_pb';
import type { ClusterInfo } from '@eventstore/db-client/generated/gossip_pb';
import { ServerFeaturesService } from '@eventstore/db-client/generated/serverfeatures_grpc_pb';
import { SupportedMethod, SupportedMethods } from '@eventstore/db-client/generated/serverfeatures_pb';
import { StreamsService } from '@eventstore/db-client/generated/streams_grpc_pb';
import type { AppendReq, AppendResp, ReadReq, ReadResp } from '@eventstore/db-client/generated/streams_pb';
import * as grpc from '@grpc/grpc-js';
import { type AppendFault, Faults, type ReadFault } from './faults';
import {
  appendResponse,
  eventResponse,
  gossipResponse,
  notFoundResponse,
  parseAppend,
  parseRead,
} from './messages';
import { MAX_APPEND_SIZE, sizeOf, Streams } from './streams';

const MAX_MESSAGE_BYTES = 16_767_216;
const GUID = /^(?![0-]+$)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

function failure(code: grpc.status, details: string, trailers: Record<string, string> = {}) {
  const metadata = new grpc.Metadata();
  for (const [name, value] of Object.entries(trailers)) metadata.set(name, value);
  return { code, details, metadata };
}

const timedOut = () => failure(grpc.status.ABORTED, 'Operation timed out');
const notReady = () => failure(grpc.status.UNAVAILABLE, 'Server Is Not Ready');

/** Lists BatchAppend as real servers do, so that an adapter that let the client pick it would fail its tests. */
function supportedMethods() {
  const methods = ['read', 'append', 'batchappend'].map((name) =>
    new SupportedMethod().setServiceName('event_store.client.streams.streams').setMethodName(name),
  );
  return new SupportedMethods().setMethodsList(methods).setEventStoreServerVersion('24.10.0');
}

export class EventStoreDbDouble {
  readonly appendFaults = new Faults<AppendFault>();
  readonly readFaults = new Faults<ReadFault>();
  readonly calls = { appends: 0, reads: 0, openReads: 0, gossips: 0 };
  /** Makes this node a follower, which sends calls that require the leader there. */
  leader: EventStoreDbDouble | undefined;
  /** The node has lost its quorum: it refuses every call, and discovery passes it over. */
  isElecting = false;
  /** Makes this a new leader that still indexes what it inherited: it takes no write, and reads see this far. */
  indexedUpTo: number | undefined;
  /** Runs before a read of that stream is answered. */
  beforeRead: ((stream: string) => void) | undefined;
  port = 0;

  private readonly hungReads: grpc.ServerWritableStream<ReadReq, ReadResp>[] = [];
  private readonly lateWrites: (() => unknown)[] = [];
  private readonly sockets = new Set<Socket>();
  private readonly listener = createServer({ noDelay: true });

  /** Nodes that share their streams are a cluster without lag. */
  constructor(readonly streams = new Streams()) {
    const server = new grpc.Server({ 'grpc.max_receive_message_length': MAX_MESSAGE_BYTES });
    server.addService(StreamsService, { read: this.read.bind(this), append: this.append.bind(this) });
    server.addService(ServerFeaturesService, {
      getSupportedMethods: (_: unknown, answer: grpc.sendUnaryData<SupportedMethods>) =>
        answer(null, supportedMethods()),
    });
    server.addService(GossipService, {
      read: (_: unknown, answer: grpc.sendUnaryData<ClusterInfo>) => {
        this.calls.gossips++;
        answer(null, gossipResponse(this.port, this.state));
      },
    });
    const injector = server.createConnectionInjector(grpc.ServerCredentials.createInsecure());
    this.listener.on('connection', (socket) => {
      this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
      injector.injectConnection(socket);
    });
  }

  get url() {
    return `esdb://127.0.0.1:${this.port}?tls=false`;
  }

  private get state() {
    if (this.isElecting) return 'UNKNOWN';
    if (this.leader) return 'FOLLOWER';
    return this.indexedUpTo === undefined ? 'LEADER' : 'PRELEADER';
  }

  /** After `stop`, comes back on the same port with the same streams. */
  async start() {
    await once(this.listener.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.listener.address() as AddressInfo).port;
    return this;
  }

  async stop() {
    const closed = new Promise((resolve) => this.listener.close(resolve));
    this.dropConnections();
    await closed;
  }

  dropConnections() {
    for (const socket of this.sockets) socket.destroy();
  }

  /** Refuses the oldest read that hangs, as a node does with what it held when it lost its quorum. */
  refuseHungRead() {
    this.hungReads.shift()!.emit('error', notReady());
  }

  landLateWrites() {
    for (const write of this.lateWrites.splice(0)) write();
  }

  private append(
    call: grpc.ServerReadableStream<AppendReq, AppendResp>,
    answer: grpc.sendUnaryData<AppendResp>,
  ) {
    const requests: AppendReq[] = [];
    call.on('data', (request) => requests.push(request));
    call.on('end', () => {
      if (call.cancelled || requests.length === 0) return;
      this.calls.appends++;
      const { stream, expected, events } = parseAppend(requests);
      const refusal = this.redirect(call.metadata) ?? refusalOf(stream, events);
      if (refusal) return answer(refusal);
      if (this.state === 'PRELEADER') return answer(notReady());
      const write = () => this.streams.append(stream, expected, events);
      const fault = this.appendFaults.take(stream);
      if (!fault) return answer(null, appendResponse(write(), expected));
      if (fault.startsWith('lands, then')) write();
      if (fault === 'lands late') this.lateWrites.push(write);
      if (fault === 'lands late' || fault === 'lands, then times out') answer(timedOut());
      if (fault === 'is not ready') answer(notReady());
      if (fault.endsWith('drops the connection')) this.dropConnections();
    });
  }

  private read(call: grpc.ServerWritableStream<ReadReq, ReadResp>) {
    this.calls.reads++;
    this.calls.openReads++;
    call.once('close', () => this.calls.openReads--);
    const request = parseRead(call.request);
    if (!request)
      return call.emit('error', failure(grpc.status.UNIMPLEMENTED, 'The double reads one stream'));
    this.beforeRead?.(request.stream);
    const refusal = this.redirect(call.metadata);
    if (refusal) return call.emit('error', refusal);
    const fault = this.readFaults.take(request.stream);
    if (fault === 'hangs') return void this.hungReads.push(call);
    if (fault === 'drops the connection') return this.dropConnections();
    const responses = this.streams.read(request, this.indexedUpTo)?.map(eventResponse) ?? [
      notFoundResponse(request.stream),
    ];
    for (const response of fault ? responses.slice(0, responses.length >> 1) : responses)
      call.write(response);
    if (fault === 'fails midway') call.emit('error', timedOut());
    else call.end();
  }

  private redirect(headers: grpc.Metadata) {
    if (this.isElecting) return notReady();
    if (!this.leader || headers.get('requires-leader')[0] !== 'true') return undefined;
    return failure(grpc.status.NOT_FOUND, 'Leader info available', {
      exception: 'not-leader',
      'leader-endpoint-host': '127.0.0.1',
      'leader-endpoint-port': String(this.leader.port),
    });
  }
}

function refusalOf(stream: string, events: ReturnType<typeof parseAppend>['events']) {
  if (stream === '' || stream === '$$' || !events.every(({ id }) => GUID.test(id)))
    return failure(grpc.status.INVALID_ARGUMENT, 'Bad stream name or event id');
  if (events.reduce((sum, event) => sum + sizeOf(event), 0) <= MAX_APPEND_SIZE) return undefined;
  return failure(grpc.status.INVALID_ARGUMENT, `Maximum Append Size of ${MAX_APPEND_SIZE} Exceeded.`, {
    exception: 'maximum-append-size-exceeded',
    'maximum-append-size': String(MAX_APPEND_SIZE),
  });
}
