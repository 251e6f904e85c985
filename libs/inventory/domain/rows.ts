// Snapshots of states that are made of several collections.
import type { SnapshotFormat } from '@daybook/kernel';

export type Row<Contents> = { [Kind in keyof Contents]: readonly [Kind, Contents[Kind]] }[keyof Contents];

/** The contents of a slice's rows of one kind. */
export type Slice<Contents> = <Kind extends keyof Contents>(kind: Kind) => Contents[Kind][];

export function snapshotOf<State, Contents>(format: {
  readonly version: number;
  readonly empty: State;
  readonly toRows: (state: State) => Iterable<Row<Contents>>;
  readonly withSlice: (state: State, all: Slice<Contents>) => State;
}): SnapshotFormat<State> {
  const { version, empty, toRows, withSlice } = format;
  const withRows = (state: State, rows: readonly unknown[]): State =>
    withSlice(state, <Kind extends keyof Contents>(kind: Kind) =>
      (rows as [Kind, Contents[Kind]][]).filter((row) => row[0] === kind).map((row) => row[1]),
    );
  return { version, toRows, withRows, fromRows: (rows) => withRows(empty, rows) };
}
