const CODES = {
  BadValue: 2,
  Overflow: 15,
  NamespaceNotFound: 26,
  CursorNotFound: 43,
  NamespaceExists: 48,
  MaxTimeMSExpired: 50,
  CommandNotFound: 59,
  ImmutableField: 66,
  InvalidOptions: 72,
  InvalidNamespace: 73,
  IndexOptionsConflict: 85,
  WriteConflict: 112,
  QueryPlanKilled: 175,
  ClientMetadataMissingField: 183,
  TransactionTooOld: 225,
  SnapshotTooOld: 239,
  SnapshotUnavailable: 246,
  NoSuchTransaction: 251,
  TransactionCommitted: 256,
  OperationNotSupportedInTransaction: 263,
  NotWritablePrimary: 10107,
  NotPrimaryNoSecondaryOk: 13435,
  BSONObjectTooLarge: 10334,
  DuplicateKey: 11000,
};

export type CodeName = keyof typeof CODES;

const TRANSIENT: CodeName[] = ['WriteConflict', 'SnapshotUnavailable', 'NoSuchTransaction'];

export class CommandError extends Error {
  readonly code: number;

  constructor(
    readonly codeName: CodeName,
    message: string = codeName,
  ) {
    super(message);
    this.code = CODES[codeName];
  }

  reply(inTransaction: boolean) {
    const { code, codeName, message: errmsg } = this;
    const errorLabels = inTransaction && TRANSIENT.includes(codeName) ? ['TransientTransactionError'] : [];
    return { ok: 0, code, codeName, errmsg, errorLabels };
  }
}

export function refuseUnless(holds: unknown, codeName: CodeName, message?: string): asserts holds {
  if (!holds) throw new CommandError(codeName, message);
}
