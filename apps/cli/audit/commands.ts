import { Command, InvalidArgumentError } from 'commander';
import { readSettings } from '../../server/settings';
import { withSettings } from '../flags';

type Flags = Record<string, string | undefined>;

const onBook = (name: string): Command => withSettings(new Command(name), 'data', 'book');

function parseHash(text: string): string {
  if (!/^[0-9a-f]{64}$/i.test(text)) throw new InvalidArgumentError('It must be 64 hexadecimal digits.');
  return text.toLowerCase();
}

export function auditCommands(): Command[] {
  return [
    onBook('verify')
      .description('check the hash chain, the invariants and the read models, and print the head hash')
      .option('--against <hash>', 'a head hash printed earlier, which the log must still hold', parseHash)
      .action(async (flags: Flags) => (await import('./verify')).verify(readSettings(flags), flags.against)),
    onBook('replay')
      .description('rebuild the read models from the log')
      .action(async (flags: Flags) => (await import('./replay')).replay(readSettings(flags))),
    onBook('backup')
      .description('copy the log to a new file; the server may be running')
      .argument('<file>')
      .action(async (file: string, flags: Flags) =>
        (await import('./backup')).backup(readSettings(flags), file),
      ),
    onBook('restore')
      .description('verify a backup and make a new book of it')
      .argument('<file>')
      .action(async (file: string, flags: Flags) =>
        (await import('./restore')).restore(readSettings(flags), file),
      ),
  ];
}
