import { COMPARATORS, type Condition, type Operand } from './condition';
import { parseCurrency } from './currency';
import { JSON_NUMBER_DIGITS, parseDecimal } from './decimal';
import { isList, isRecord } from './json';
import { Money } from './money';
import { quoted } from './problem';
import { accumulate, fail, ok, type Result } from './result';

export const MAX_TREE_DEPTH = 32;
export const MAX_TREE_NODES = 1000;
const MAX_LISTED_OPERANDS = 10_000;
const MAX_TEXT_LENGTH = 4096;

interface Budget {
  nodes: number;
  operands: number;
}

export function parseCondition(value: unknown): Result<Condition, string> {
  return parseNode(value, 1, { nodes: MAX_TREE_NODES, operands: MAX_LISTED_OPERANDS });
}

function parseNode(value: unknown, depth: number, budget: Budget): Result<Condition, string> {
  if (depth > MAX_TREE_DEPTH) return fail(`may be at most ${MAX_TREE_DEPTH} levels deep`);
  if (--budget.nodes < 0) return fail(`may have at most ${MAX_TREE_NODES} nodes`);
  if (!isRecord(value)) return fail('must be made of objects with "all", "any", "not" or "field"');
  const members = Object.entries(value).filter(([, member]) => member !== null && member !== undefined);
  if (members.some(([key]) => key === 'field')) return parseComparisons(members, budget);

  const [key, inner] = members.length === 1 && members[0] ? members[0] : [];
  if (key === 'not') return parseNode(inner, depth + 1, budget).map((not) => ({ not }));
  if (key !== 'all' && key !== 'any')
    return fail('must have exactly one of "all", "any", "not" or "field" in each part');
  if (!isList(inner)) return fail(`must have a list under "${key}"`);
  return accumulate(inner, (part) => parseNode(part, depth + 1, budget)).map((parts) =>
    key === 'all' ? { all: parts } : { any: parts },
  );
}

function parseComparisons(members: [string, unknown][], budget: Budget): Result<Condition, string> {
  if (members.length < 2) return fail(`must give each field one of ${COMPARATORS.join(', ')}, in or exists`);
  return accumulate(members, ([key, member]) =>
    parseMember(key, member, budget).map((parsed) => [key, parsed]),
  ).map((parsed) => Object.fromEntries(parsed) as Condition);
}

function parseMember(key: string, value: unknown, budget: Budget): Result<unknown, string> {
  if (key === 'field')
    return isText(value) && value !== '' ? ok(value) : fail('must name each "field" as text');
  if (key === 'exists')
    return typeof value === 'boolean' ? ok(value) : fail('must have true or false under "exists"');
  if (key === 'in') {
    if (!isList(value)) return fail('must have a list under "in"');
    budget.operands -= value.length;
    if (budget.operands < 0) return fail(`may list at most ${MAX_LISTED_OPERANDS} values under "in"`);
    return accumulate(value, parseOperand);
  }
  const known = COMPARATORS.some((comparator) => comparator === key);
  return known ? parseOperand(value) : fail(`has the unknown operator ${quoted(key)}`);
}

function parseOperand(value: unknown): Result<Operand, string> {
  if (isText(value) || typeof value === 'boolean') return ok(value);
  if (typeof value === 'number') {
    if (isPlainlyGood(value)) return ok(value);
    const decimal = parseDecimal(value);
    return decimal.ok ? ok(value) : fail(`has a number that ${decimal.error}`);
  }
  if (isRecord(value) && Object.keys(value).length === 2) {
    const [amount, currency] = [parseDecimal(value.amount), parseCurrency(value.currency)];
    if (amount.ok && currency.ok) return ok(new Money(amount.value, currency.value).toJSON());
  }
  return fail(
    `may compare only with a number, a boolean, Money or text of at most ${MAX_TEXT_LENGTH} characters`,
  );
}

/** Spares making a decimal of each of the million numbers that a body can hold. */
function isPlainlyGood(value: number): boolean {
  if (Number.isInteger(value)) return Math.abs(value) < 10 ** JSON_NUMBER_DIGITS;
  return /^-?\d{1,9}\.\d{1,6}$/.test(String(value));
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value.length <= MAX_TEXT_LENGTH && value.isWellFormed();
}
