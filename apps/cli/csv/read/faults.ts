const MAX_LISTED = 50;

/** What is wrong with a file. It counts every fault and keeps those of the first rows. */
export class Faults {
  private kept: { readonly row: number; readonly message: string }[] = [];
  private count = 0;
  private readonly rows = new Set<number>();

  get isEmpty(): boolean {
    return this.count === 0;
  }

  /** Whether there are enough to fill the list. */
  get isFull(): boolean {
    return this.count >= MAX_LISTED;
  }

  has(row: number): boolean {
    return this.rows.has(row);
  }

  add(row: number, message: string): void {
    this.count++;
    this.rows.add(row);
    this.kept.push({ row, message });
    if (this.kept.length === 2 * MAX_LISTED) this.kept = this.first();
  }

  throwIfAny(): void {
    if (this.isEmpty) return;
    const lines = this.first().map(({ row, message }) => `  row ${row}: ${message.replace(/\.?$/, '.')}`);
    if (this.count > lines.length) lines.push(`  and ${this.count - lines.length} more.`);
    const faults = this.count === 1 ? 'a fault' : `${this.count} faults`;
    throw new Error([`Nothing was imported. The file has ${faults}:`, ...lines].join('\n'));
  }

  private first(): Faults['kept'] {
    return this.kept.toSorted((a, b) => a.row - b.row).slice(0, MAX_LISTED);
  }
}
