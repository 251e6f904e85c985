import { type Aggregate, SortedMap } from '@daybook/kernel';
import { changesOf } from '../../libs/inventory/domain/bookings/calendar';

/** The shape of a calendar's tree depends on its history, and so does which full rooms are marked. */
function spelledOut(state: unknown) {
  return JSON.parse(
    JSON.stringify(state, (key, value) => {
      if (key === 'fullRooms') return undefined;
      if (typeof value === 'bigint') return String(value);
      if (value instanceof SortedMap) return [...value.entries()];
      return value?.height && 'peak' in value ? [...changesOf(value)] : value;
    }),
  );
}

/** Writes the state as rows, and reads them back in slices of three. */
export function expectSnapshotToKeep<State>({ snapshot }: Aggregate<State, never>, state: State) {
  const rows = JSON.parse(JSON.stringify([...snapshot!.toRows(state)]));
  let restored = snapshot!.fromRows(rows.splice(0, 3));
  while (rows.length > 0) restored = snapshot!.withRows!(restored, rows.splice(0, 3));
  expect(spelledOut(restored)).toEqual(spelledOut(state));
}
