import { call, caughtUp } from './api';
import { Ledger, withPostgres } from './peers/postgres';
import { bytesOnDisk, scratchFolder, startDaybook } from './processes';
import { announce, printTable, whole } from './table';
import { ACCOUNTS, transferAmong, WORKLOADS } from './workloads';

/** What keyed transfers add to the disk when they are sent one at a time, so that no two are compressed together. */
export async function measureSize(transfers: number): Promise<void> {
  announce(`storing ${whole(transfers)} transfers, one at a time`);
  const data = scratchFolder();
  const first = await startDaybook(data);
  await call(first, '/commands', { commands: WORKLOADS.transfers.setUp });
  await caughtUp(first);
  await first.stop();
  const before = bytesOnDisk(data);

  const server = await startDaybook(data);
  for (let sent = 0; sent < transfers; sent++) await call(server, '/transfers', transferAmong(ACCOUNTS).body);
  await caughtUp(server);
  await server.stop();
  const after = bytesOnDisk(data);

  const ledger = await withPostgres(async (url) =>
    (await Ledger.create(url, ACCOUNTS)).bytesAfter(transfers),
  );
  const [log, views] = [after.log - before.log, after.views - before.views];
  printTable(
    ['', 'Log', 'Read models', 'Together', 'Ledger'],
    [['Bytes a transfer', ...[log, views, log + views, ledger].map((bytes) => whole(bytes / transfers))]],
  );
}
