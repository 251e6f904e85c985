/** The EventStoreDB streams of one book. The prefix keeps users' ids apart from system streams and other books. */
export class StreamNames {
  readonly log: string;
  readonly format: string;
  readonly linked: string;
  readonly turn: string;
  private readonly prefix: string;

  constructor(book: string) {
    this.prefix = `daybook.${encodeURIComponent(book).replaceAll('.', '%2E')}`;
    this.log = `${this.prefix}.log`;
    this.format = `${this.prefix}.format`;
    this.linked = `${this.prefix}.linked`;
    this.turn = `${this.prefix}.turn`;
  }

  ofStream(stream: string): string {
    return this.named('stream', stream);
  }

  ofType(type: string): string {
    return this.named('type', type);
  }

  ofSnapshot(stream: string, part: number): string {
    return this.named(`snapshot.${part}`, stream);
  }

  ofCheckpoint(name: string): string {
    return this.named('checkpoint', name);
  }

  ofRegister(name: string): string {
    return this.named('register', name);
  }

  /** Escaped as in JSON, because names travel as UTF-8, in which all lone surrogates look alike. */
  private named(kind: string, name: string): string {
    return `${this.prefix}.${kind}.${JSON.stringify(name).slice(1, -1)}`;
  }
}
