import { type LogLocation, mayExist, openEventStore, remoteLogOf } from '@daybook/event-store';
import { closing, openExistingLog } from '../audit/stores';
import { checkChain, copyLog, interrupted, placeOf } from './copy-log';
import { copySavedState } from './saved-state';

/** Copies a book, or what is missing of it, from one store to another. The source stays as it is. */
export async function migrate(from: LogLocation, to: LogLocation): Promise<void> {
  const server = remoteLogOf(from);
  if (server === undefined && !(await mayExist(from)))
    throw new Error(`There is no embedded book ${from.book} in ${from.data}.`);
  await closing(openExistingLog(from), async (source) => {
    const original = server === undefined ? 'embedded book' : `book in ${server}`;
    const position = await source.head();
    const hash = await checkChain(source, position, `the ${original}`);
    const copied = await closing(openEventStore(to), async (target) => {
      try {
        const added = await copyLog(source, target, { position, hash }, placeOf(to));
        await copySavedState(from, source, target, position);
        return added;
      } catch (error) {
        throw interrupted('migration', error);
      }
    });
    if ((await source.head()) !== position)
      throw new Error(`The ${original} was written to meanwhile. Stop its server, and run this again.`);
    console.log(`Copied ${copied} of ${position} events; ${position - copied} were there already.`);
    console.log(
      `The book ${to.book} is verified in ${placeOf(to)} up to position ${position}, hash ${hash}.`,
    );
  });
}
