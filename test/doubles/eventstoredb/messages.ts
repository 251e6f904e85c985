// Between the client's generated protobuf classes and the double's plain values.
import { ClusterInfo, EndPoint, MemberInfo } from '@eventstore/db-client/generated/gossip_pb';
import { Empty, StreamIdentifier, UUID } from '@eventstore/db-client/generated/shared_pb';
import {
  type AppendReq,
  AppendResp,
  type ReadReq,
  ReadResp,
} from '@eventstore/db-client/generated/streams_pb';
import type { Appended, Expected, Proposed, ReadRequest, Recorded, Resolved } from './streams';

const BACKWARDS = 1;

const nameIn = (identifier?: StreamIdentifier) => Buffer.from(identifier!.getStreamName_asU8()).toString();
const identifierOf = (stream: string) => new StreamIdentifier().setStreamName(Buffer.from(stream));

export function parseRead(request: ReadReq): ReadRequest | undefined {
  const options = request.getOptions()!;
  const stream = options.getStream();
  if (!stream || options.hasSubscription()) return undefined;
  return {
    stream: nameIn(stream.getStreamIdentifier()),
    from: stream.hasStart() ? 'start' : stream.hasEnd() ? 'end' : Number(stream.getRevision()),
    backwards: options.getReadDirection() === BACKWARDS,
    count: Number(options.getCount()),
    resolveLinks: options.getResolveLinks(),
  };
}

export function parseAppend([first, ...rest]: AppendReq[]) {
  const options = first.getOptions()!;
  let expected: Expected = options.hasNoStream() ? -1 : Number(options.getRevision());
  if (options.hasAny()) expected = 'any';
  if (options.hasStreamExists()) expected = 'exists';
  const events = rest.map((request): Proposed => {
    const message = request.getProposedMessage()!;
    return {
      id: message.getId()!.getString(),
      type: message.getMetadataMap().get('type')!,
      contentType: message.getMetadataMap().get('content-type')!,
      data: Buffer.from(message.getData_asU8()),
      metadata: Buffer.from(message.getCustomMetadata_asU8()),
    };
  });
  return { stream: nameIn(options.getStreamIdentifier()), expected, events };
}

export function appendResponse(outcome: Appended, expected: Expected) {
  if ('wrongVersion' in outcome) {
    const wrong = new AppendResp.WrongExpectedVersion();
    if (outcome.wrongVersion < 0) wrong.setCurrentNoStream(new Empty());
    else wrong.setCurrentRevision(String(outcome.wrongVersion));
    if (expected === 'exists') wrong.setExpectedStreamExists(new Empty());
    else if (expected === -1) wrong.setExpectedNoStream(new Empty());
    else wrong.setExpectedRevision(String(expected));
    return new AppendResp().setWrongExpectedVersion(wrong);
  }
  const success = new AppendResp.Success();
  if (!outcome.last) return new AppendResp().setSuccess(success.setNoStream(new Empty()));
  const at = String(outcome.last.position);
  success.setCurrentRevision(String(outcome.last.revision));
  success.setPosition(new AppendResp.Position().setCommitPosition(at).setPreparePosition(at));
  return new AppendResp().setSuccess(success);
}

export function notFoundResponse(stream: string) {
  return new ReadResp().setStreamNotFound(
    new ReadResp.StreamNotFound().setStreamIdentifier(identifierOf(stream)),
  );
}

export function eventResponse({ event, link }: Resolved) {
  const read = new ReadResp.ReadEvent().setCommitPosition(String((link ?? event)!.position));
  if (event) read.setEvent(recordedEvent(event));
  if (link) read.setLink(recordedEvent(link));
  return new ReadResp().setEvent(read);
}

export function gossipResponse(port: number, state: keyof typeof MemberInfo.VNodeState) {
  const member = new MemberInfo()
    .setInstanceId(new UUID().setString(`00000000-0000-4000-8000-${String(port).padStart(12, '0')}`))
    .setIsAlive(true)
    .setState(MemberInfo.VNodeState[state])
    .setHttpEndPoint(new EndPoint().setAddress('127.0.0.1').setPort(port));
  return new ClusterInfo().setMembersList([member]);
}

function recordedEvent(record: Recorded) {
  const message = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(record.id))
    .setStreamIdentifier(identifierOf(record.stream))
    .setStreamRevision(String(record.revision))
    .setCommitPosition(String(record.position))
    .setPreparePosition(String(record.position))
    .setData(record.data)
    .setCustomMetadata(record.metadata);
  message
    .getMetadataMap()
    .set('type', record.type)
    .set('content-type', record.contentType)
    .set('created', `${record.created}0000`);
  return message;
}
