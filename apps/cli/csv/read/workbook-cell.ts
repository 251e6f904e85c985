import type { Workbook } from '@borgar/xlsx-convert';
import { Decimal, FRACTION_DIGITS } from '@daybook/kernel';
import { format as formatted, isDateFormat, isPercentFormat } from 'numfmt';
import type { Remark } from './reading';

/** What a spreadsheet keeps of a number. Any digits after these are left over from binary arithmetic. */
const KEPT_DIGITS = 15;
const DAYS_FROM_1900_TO_1904 = 1462;
/** The code 090 is the number 90 in the format 000, and A-0090 is that in `"A-"0000`. */
const CODE_FORMAT = /^(?=.*00)(?:[0 -]|"[^"]*"|\\.)+$/;

type Cell = Workbook['sheets'][number]['cells'][string];

interface CellText {
  readonly text: string;
  readonly isExact?: boolean;
  readonly remark?: Remark;
}

const fault = (message: string): Remark => ({ message, isFault: true });

/** The cell as a text file would have it. */
export function readCell({ v, f, t }: Cell, format: string | undefined, startsIn1904: boolean): CellText {
  if (t === 'e') return { text: String(v), remark: fault("is a spreadsheet's error, not a value") };
  if (v === undefined || v === null) {
    const remark = fault('is a formula without a saved result. Open the workbook and save it again');
    return f === undefined ? { text: '' } : { text: '=…', remark };
  }
  const read = typeof v === 'number' ? readNumber(v, format ?? 'General', startsIn1904) : { text: String(v) };
  if (f === undefined) return read;
  return { remark: { message: "is a formula's result, as last saved", isFault: false }, ...read };
}

function readNumber(value: number, format: string, startsIn1904: boolean): CellText {
  if (isDateFormat(format)) {
    if (value < 1) return { text: formatted('hh:mm:ss', value) };
    const days = value + (startsIn1904 ? DAYS_FROM_1900_TO_1904 : 0);
    return { text: formatted('yyyy-mm-dd hh:mm:ss', days).replace(' 00:00:00', '') };
  }
  const held = new Decimal(String(value));
  const kept = held.toSignificantDigits(KEPT_DIGITS);
  // Nothing says whether 15% is to be 15 or 0.15, so it is no amount.
  if (isPercentFormat(format)) return { text: `${kept.times(100).toFixed()}%` };
  if (mayHaveLostDigits(held, kept)) {
    const advice = 'Format the column as text and enter its values again';
    return {
      text: held.toFixed(),
      remark: fault(`has more than the ${KEPT_DIGITS} digits that a spreadsheet keeps. ${advice}`),
    };
  }
  if (CODE_FORMAT.test(format) && kept.isInteger() && !kept.isNegative())
    return { text: formatted(format, value), isExact: true };
  return { text: kept.toFixed(), isExact: true };
}

/** Unlike 0.30000000000000004, whose last digit nobody typed. */
function mayHaveLostDigits(held: Decimal, kept: Decimal): boolean {
  if (held.abs().greaterThanOrEqualTo(10 ** KEPT_DIGITS)) return true;
  if (held.equals(kept) || held.decimalPlaces() > FRACTION_DIGITS) return false;
  return held.abs().greaterThanOrEqualTo(1e12) || kept.precision() > KEPT_DIGITS - 2;
}
