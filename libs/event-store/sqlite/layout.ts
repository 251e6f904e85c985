import { BlockPart } from './block-part';
import type { Sql } from './database';
import { Format1Part } from './format-1-part';
import type { LogPart } from './log-part';

/** The parts of a file's log, oldest first. One that was upgraded begins with its commits of format 1. */
export function partsOf(sql: Sql, format: number): LogPart[] {
  if (format === 1) return [new Format1Part(sql, 'commits')];
  if (!sql("SELECT 1 FROM sqlite_schema WHERE name = 'format_1_commits'").get())
    return [new BlockPart(sql, 0)];
  const older = new Format1Part(sql, 'format_1_commits');
  return [older, new BlockPart(sql, older.head())];
}

export function headOf(parts: readonly LogPart[]): number {
  return parts.reduceRight((head, part) => head || part.head(), 0);
}
