import { isRecord, moneyJson, type MoneyJson, quoted } from '@daybook/kernel';
import type { Command, Step } from './plan';

const OF_EACH_KIND = 5;
const ENTRIES_SHOWN = 8;

interface PostingBody {
  readonly type: string;
  readonly occurredAt?: string;
  readonly appliesAt?: string;
  readonly metadata?: object;
  readonly entries: readonly { accountId: string; type: string; amount: MoneyJson }[];
}

/** The first steps of each kind, told from the very commands that would be sent. */
export function previewOf(steps: readonly Step[]): string[] {
  const counts = new Map<string | undefined, number>();
  const lines = steps.flatMap(({ row, makes: [noun], commands }) => {
    const count = counts.get(noun) ?? 0;
    counts.set(noun, count + 1);
    return count < OF_EACH_KIND ? commands.map((command) => `  row ${row}: ${describe(command)}`) : [];
  });
  return lines.length === 0 ? [] : ['The first rows, as they will be stored:', ...lines];
}

function describe({ command, body }: Command): string {
  if (command !== 'PostTransaction') return `${command} ${fieldsOf(body)}`;
  const { type, occurredAt, appliesAt = occurredAt, metadata, entries } = body as PostingBody;
  const sides = entries
    .slice(0, ENTRIES_SHOWN)
    .map(
      (entry) =>
        `${entry.type.toLowerCase()} ${quoted(entry.accountId)} ${shown(moneyJson(entry.amount.amount, entry.amount.currency))}`,
    );
  if (entries.length > sides.length) sides.push(`and ${entries.length - sides.length} more`);
  const date = appliesAt?.replace('T00:00:00.000Z', '') ?? 'now';
  return `${date} ${quoted(type)}: ${sides.join(', ')}${metadata ? `; ${fieldsOf(metadata)}` : ''}`;
}

function fieldsOf(body: object): string {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || value === null || (isRecord(value) && Object.keys(value).length === 0);
  return Object.entries(body)
    .filter(([, value]) => !isEmpty(value))
    .map(([name, value]) => `${JSON.stringify(name).slice(1, -1)}=${shown(value)}`)
    .join(' ');
}

function shown(value: unknown): string {
  if (typeof value === 'string') return /^[\w.:/-]+$/.test(value) ? value : quoted(value);
  const isMoney = isRecord(value) && Object.keys(value).join() === 'amount,currency';
  return isMoney ? Object.values(value).map(shown).join(' ') : JSON.stringify(value);
}
