import { EventEmitter, once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { type Document, Long, ObjectId } from 'mongodb';
import { Commands } from './commands';
import { type CodeName, CommandError, refuseUnless } from './errors';
import {
  decode,
  depthOf,
  encode,
  MAX_DOCUMENT_BYTES,
  MAX_MESSAGE_BYTES,
  messagesOf,
  type Request,
} from './wire';
import { MAX_WRITE_BATCH } from './writes';

const HELLOS = ['hello', 'ismaster', 'isMaster'];
const READS = ['find', 'aggregate', 'listCollections'];
const ON_ANY_MEMBER = [...HELLOS, 'getMore', 'killCursors', 'endSessions', 'killSessions', 'ping'];
const MONGODB_6 = 17;
/** A command may be a little larger and deeper than the documents in it. */
const MAX_COMMAND_BYTES = MAX_DOCUMENT_BYTES + 16 * 1024;
const MAX_COMMAND_DEPTH = 104;

export interface Fault {
  /**
   * - `drop`: the connection breaks before the command runs.
   * - `lose-answer`: the command runs, and then the connection breaks.
   * - `hang`: the command neither runs nor is answered.
   * - `crash`: the server restarts before the command runs, keeping only what is committed.
   * - `kill-client`: nothing more is heard from this client, and what it has open stays open.
   * - an error's name: the command is refused with it.
   */
  effect: 'drop' | 'lose-answer' | 'hang' | 'crash' | 'kill-client' | CodeName;
  /** Any command but `hello`, if left out. */
  command?: string;
  /** The start of the collection's name. */
  collection?: string;
  /** The `appName` in the client's URL. */
  client?: string;
  times?: number;
}

/**
 * Not MongoDB: a small server that speaks its wire protocol as a replica set of one, keeps data in memory and
 * leaves filters, updates and pipelines to mingo. It emits `command` for each one that it is sent.
 */
export class MongoDouble extends EventEmitter<{ command: [name: string, command: Document] }> {
  private readonly commands = new Commands();
  private readonly server = createServer((socket) => void this.serve(socket));
  private readonly sockets = new Set<Socket>();
  private readonly deadClients = new Set<string>();
  private faults: (Fault & { times: number })[] = [];
  private down = false;
  private isPrimary = true;
  private processId = new ObjectId();

  private constructor(private readonly hello: Document) {
    super();
  }

  /** `hello` overrides what the server says of itself; null leaves a field out. */
  static async start(hello: Document = {}) {
    const double = new MongoDouble(hello);
    await once(double.server.listen(0, '127.0.0.1'), 'listening');
    return double;
  }

  get url() {
    return `mongodb://${this.address}/?directConnection=true`;
  }

  /** The committed collections, by `{database}.{collection}`. */
  get tables() {
    return this.commands.storage.tables;
  }

  /** The `times` of the fault that it returns count down as it strikes. */
  inject(fault: Fault) {
    return this.faults[this.faults.push({ times: 1, ...fault }) - 1];
  }

  /** Until `recover`, every connection breaks. */
  outage() {
    this.down = true;
    this.crash();
  }

  /** Comes back as a secondary, which takes no writes, and answers the reads that allow it. Until `recover`. */
  restartAsSecondary() {
    this.isPrimary = false;
    this.crash();
  }

  /** Ends the outage and every fault. */
  recover() {
    this.down = false;
    if (!this.isPrimary) this.crash();
    this.isPrimary = true;
    this.faults = [];
    this.deadClients.clear();
  }

  async stop() {
    this.outage();
    await once(this.server.close(), 'close');
  }

  private get address() {
    return `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  private crash() {
    for (const socket of this.sockets) socket.destroy();
    this.commands.forgetUncommitted();
    this.processId = new ObjectId();
  }

  private async serve(socket: Socket) {
    this.sockets.add(socket.setNoDelay().on('error', () => undefined));
    let client = '';
    try {
      for await (const message of messagesOf(socket)) {
        const request = decode(message);
        const [name] = Object.keys(request.command);
        client = request.command.client?.application?.name ?? client;
        if (this.down || this.deadClients.has(client)) break;
        const effect = HELLOS.includes(name) ? undefined : this.strike(name, request.command, client);
        if (effect === 'crash') this.crash();
        if (effect === 'kill-client') this.deadClients.add(client);
        if (effect === 'drop' || effect === 'crash' || effect === 'kill-client') break;
        if (effect === 'hang') continue;
        const reply = await this.answer(name, request, effect === 'lose-answer' ? undefined : effect);
        if (effect === 'lose-answer') break;
        if (request.command.maxAwaitTimeMS)
          stream(socket, encode(request, reply, true), request.command.maxAwaitTimeMS);
        else socket.write(encode(request, reply));
      }
    } catch (error) {
      // A broken connection has a code. Anything else is a fault of the double, and must be seen.
      if (!(error as NodeJS.ErrnoException).code) throw error;
    } finally {
      this.sockets.delete(socket.destroy());
    }
  }

  private strike(name: string, body: Document, from: string) {
    this.emit('command', name, body);
    const fault = this.faults.find(
      ({ times, command = name, client = from, collection = '' }) =>
        times > 0 && command === name && client === from && String(body[name]).startsWith(collection),
    );
    if (fault) fault.times--;
    return fault?.effect;
  }

  private async answer(name: string, { command, bytes }: Request, refusal?: CodeName) {
    try {
      if (refusal) throw new CommandError(refusal);
      refuseUnless(bytes <= MAX_COMMAND_BYTES, 'BSONObjectTooLarge');
      refuseUnless(depthOf(command) <= MAX_COMMAND_DEPTH, 'Overflow');
      if (!this.isPrimary && !ON_ANY_MEMBER.includes(name)) {
        refuseUnless(READS.includes(name) && command.txnNumber === undefined, 'NotWritablePrimary');
        refuseUnless((command.$readPreference?.mode ?? 'primary') !== 'primary', 'NotPrimaryNoSecondaryOk');
      }
      return {
        ...(HELLOS.includes(name) ? this.greet(command) : await this.commands.run(name, command)),
        ok: 1,
      };
    } catch (error) {
      if (error instanceof CommandError) return error.reply(command.autocommit === false);
      throw error;
    }
  }

  private greet({ client }: Document) {
    refuseUnless(!client || client.driver, 'ClientMetadataMissingField');
    const description = {
      helloOk: true,
      ismaster: this.isPrimary,
      isWritablePrimary: this.isPrimary,
      secondary: !this.isPrimary,
      topologyVersion: { processId: this.processId, counter: Long.ZERO },
      setName: 'rs0',
      hosts: [this.address],
      minWireVersion: 0,
      maxWireVersion: MONGODB_6,
      maxBsonObjectSize: MAX_DOCUMENT_BYTES,
      maxMessageSizeBytes: MAX_MESSAGE_BYTES,
      maxWriteBatchSize: MAX_WRITE_BATCH,
      logicalSessionTimeoutMinutes: 30,
      ...this.hello,
    };
    return Object.fromEntries(Object.entries(description).filter(([, value]) => value !== null));
  }
}

/** A monitor's `hello` is answered again and again, for as long as its connection lasts. */
function stream(socket: Socket, answer: Buffer, everyMs: number) {
  const timer = setInterval(() => socket.write(answer), everyMs);
  socket.once('close', () => clearInterval(timer));
}
