import { type CommandOptions, detailsOf, type ProblemDetails } from '@daybook/contract';
import { type Budget, jsonBytes, type Problem, refuse, type Result } from '@daybook/kernel';

const MAX_ANSWER_BYTES = 32 * 1024 * 1024;
/** What it costs to make, measure and send an answer. */
const BYTES_PER_STEP = 128;
/** What a batch's answer wraps around each result, at most. */
const RESULT_FRAMING_BYTES = '{"ok":false,"problem":},'.length;
const BATCH_FRAMING_BYTES = '{"results":[]}'.length;
/** Enough for a refusal with a short detail. */
const REFUSAL_BYTES = 200;

/** The room in one request's answer. Each command takes its share before it commits. */
export class AnswerRoom {
  private readonly limit: number;
  private readonly shares: number[];
  private free: number;

  private constructor(
    { maxAnswerBytes = MAX_ANSWER_BYTES }: CommandOptions,
    results: number,
    framing: number,
    /** Set aside for each result, so that a refusal always fits. */
    private readonly leastShare: number,
  ) {
    this.limit = Math.min(maxAnswerBytes, MAX_ANSWER_BYTES);
    this.shares = Array<number>(results).fill(leastShare);
    this.free = this.limit - framing - results * leastShare;
  }

  static forOne(options: CommandOptions): AnswerRoom {
    return new AnswerRoom(options, 1, 0, 0);
  }

  static forBatch(options: CommandOptions, commands: number, atomic: boolean): AnswerRoom {
    const framing = BATCH_FRAMING_BYTES + commands * RESULT_FRAMING_BYTES;
    return new AnswerRoom(options, commands, framing, atomic ? 0 : REFUSAL_BYTES);
  }

  /**
   * The size of the result; undefined if it does not fit. A command that is decided again gives its earlier share back.
   */
  private take(index: number, result: unknown): number | undefined {
    const room = this.free + (this.shares[index] ?? 0);
    const bytes = jsonBytes(result, room);
    const share = Math.max(bytes <= room ? bytes : 0, this.leastShare);
    this.shares[index] = share;
    this.free = room - share;
    return bytes <= room ? bytes : undefined;
  }

  /** Lets a success pass if it fits, and spends for it and for each receipt that will hold a copy. */
  admit<Value>(index: number, result: Result<Value>, budget: Budget, receipts = 0): Result<Value> {
    if (!result.ok) return result;
    const bytes = this.take(index, result.value);
    if (bytes === undefined)
      return refuse(
        'TOO_LARGE',
        `An answer may be at most ${this.limit} bytes of JSON. Send less at a time.`,
      );
    budget.spend(Math.ceil((bytes * (1 + receipts)) / BYTES_PER_STEP));
    return result;
  }

  /** A refusal as a batch shows it. One that does not fit keeps its code. */
  refusal(index: number, problem: Problem): ProblemDetails {
    const details = detailsOf(problem);
    return this.take(index, details) === undefined
      ? detailsOf({ code: problem.code, detail: 'The answer has no room left for the details.' })
      : details;
  }
}
