import type { LogLocation } from '@daybook/event-store';
import { Command } from 'commander';
import { readSettings, type Settings, SETTINGS, SOURCE_VARIABLE } from '../../server/settings';
import { withSettings } from '../flags';

export function migrateCommands(): Command[] {
  return [
    withSettings(new Command('migrate'), 'data', 'book')
      .description(
        `copy an embedded book, or the one at ${SOURCE_VARIABLE}, to the store that the settings name`,
      )
      .action(async (flags: Record<string, string>) => {
        const settings = readSettings(flags);
        const source = sourceOf(settings, process.env[SOURCE_VARIABLE] ?? '');
        await (await import('./migrate')).migrate(source, { ...settings, threads: false });
      }),
  ];
}

function sourceOf({ data, book, eventStoreUrl, postgresUrl }: Settings, url: string): LogLocation {
  if (SETTINGS.postgresUrl.read(url).ok) return { data, book, postgresUrl: url };
  if (SETTINGS.eventStoreUrl.read(url).ok) return { data, book, eventStoreUrl: url };
  if (url !== '') throw new Error(`${SOURCE_VARIABLE} must be the URL of a PostgreSQL or an EventStoreDB.`);
  if ((eventStoreUrl ?? postgresUrl) !== undefined) return { data, book };
  throw new Error(
    `Set ${SETTINGS.eventStoreUrl.variable} to the EventStoreDB to copy to.\n` +
      `For PostgreSQL set ${SETTINGS.postgresUrl.variable}, and to copy from a server, ${SOURCE_VARIABLE}.`,
  );
}
