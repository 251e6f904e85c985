const IN_FULL = 3;
const BY_NUMBER = 30;

interface Topic {
  readonly messages: string[];
  readonly rows: Set<number>;
}

/** What an import says besides its faults. Whatever is guessed about an amount, a date or a count is a warning. */
export class Notes {
  private readonly explanations = new Set<string>();
  private readonly remarks: string[] = [];
  private readonly topics = new Map<string, Topic>();

  /** How something was read that the file itself proves. Only a dry run shows it. */
  explain(message: string): void {
    this.explanations.add(message);
  }

  tell(message: string): void {
    this.remarks.push(message);
  }

  /** The first warnings on a topic are shown in full, and the others as row numbers. */
  warn(topic: string, row: number, message: string): void {
    const { messages, rows } = this.topics.get(topic) ?? { messages: [], rows: new Set<number>() };
    if (messages.length < IN_FULL && !rows.has(row)) messages.push(`Warning: row ${row}: ${message}.`);
    this.topics.set(topic, { messages, rows: rows.add(row) });
  }

  /** For a guess about the whole file, of which this row is the example. */
  warnOnce(topic: string, row: number, message: string): void {
    if (!this.topics.has(topic)) this.warn(topic, row, message);
  }

  lines(isDryRun: boolean): string[] {
    const warnings = [...this.topics.values()].flatMap(({ messages, rows }) => {
      const others = [...rows].slice(IN_FULL);
      return others.length === 0
        ? messages
        : [...messages, `Warning: likewise ${rowList(others, isDryRun)}.`];
    });
    return [...(isDryRun ? this.explanations : []), ...this.remarks, ...warnings];
  }
}

function rowList(rows: readonly number[], isWhole: boolean): string {
  const listed = isWhole ? rows : rows.slice(0, BY_NUMBER);
  const more = rows.length > listed.length ? ` and ${rows.length - listed.length} more` : '';
  return `${rows.length === 1 ? 'row' : 'rows'} ${listed.join(', ')}${more}`;
}
