import { Command } from 'commander';
import { readSettings, SETTINGS } from '../../server/settings';
import { withSettings } from '../flags';

/** The settings that could lead the demo to a real book, or its events to a real receiver. */
const IGNORED = [
  'data',
  'book',
  'postgresUrl',
  'eventStoreUrl',
  'mongoUrl',
  'amqpUrl',
  'webhooksFile',
] as const;

export function demoCommands(): Command[] {
  const demo = withSettings(new Command('demo'), 'port', 'host')
    .description('serve a throwaway book that is filled with examples')
    .action(async (flags: Record<string, string>) => {
      const unset = Object.fromEntries(IGNORED.map((key) => [SETTINGS[key].variable, undefined]));
      const settings = readSettings(flags, {
        [SETTINGS.logLevel.variable]: 'warn',
        ...process.env,
        ...unset,
      });
      // Loaded only now, so that other commands do not wait for it.
      const { runDemo } = await import('./run-demo');
      await runDemo(settings);
    });
  return [demo];
}
