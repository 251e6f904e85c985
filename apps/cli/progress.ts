import { SingleBar } from 'cli-progress';

const LINE_EVERY_MS = 5000;
/** Work is brief if it ends within the program's first second, or this soon. */
const BRIEF_MS = 200;

/** `stage` takes the label's place. */
export type ReportProgress = (done: number, total: number, stage?: string) => void;

/**
 * Shows on standard error how far `work` has come: a bar on a terminal, a line now and then elsewhere.
 * A passing bar is wiped at the end, and leaves no line if the work is brief.
 */
export async function withProgress<T>(
  label: string,
  work: (report: ReportProgress) => Promise<T>,
  { isPassing = false } = {},
): Promise<T> {
  const bar = new SingleBar({
    format: '{label} [{bar}] {percentage}% {value}/{total}',
    // Cuts a long line short. The default turns the terminal's wrapping off, which a killed process cannot undo.
    linewrap: true,
    clearOnComplete: isPassing,
    noTTYOutput: true,
    notTTYSchedule: LINE_EVERY_MS,
    stream: process.stderr,
  });
  let isShown = !isPassing || process.stderr.isTTY;
  let latest: Parameters<ReportProgress> | undefined;
  const report: ReportProgress = (done, total, stage = label) => {
    latest = [done, total, stage];
    if (!isShown) return;
    if (!bar.isActive) bar.start(total, done, { label: stage });
    bar.setTotal(total);
    bar.update(done, { label: stage });
  };
  const timer = setTimeout(
    () => {
      isShown = true;
      if (latest) report(...latest);
    },
    Math.max(BRIEF_MS, 900 - performance.now()),
  );
  try {
    return await work(report);
  } finally {
    clearTimeout(timer);
    // Work that was interrupted may still report.
    isShown = false;
    bar.stop();
  }
}
