// The book's rules judge a file, but scripts match its faults in the importer's own words.

/** Matches a name as `quoted` writes it. */
const NAME = String.raw`("(?:[^"\\]|\\.)*")`;
const UNPACKABLE = 'the packed instance $1 is neither in the file nor in stock outside a package';

/** A refusal, in which `%` is a name; the fault for it; and the command that it must come from, if any. */
const WORDINGS: readonly (readonly [refusal: string, fault: string, command?: string])[] = [
  ['The (account % would stand at .*), below its minimum', 'the $1, past its minBalance'],
  ['The (account % would stand at .*), above its maximum', 'the $1, past its maxBalance'],
  ['The entry % is a .*', 'the entry $1 is on the same side as the one applied to it'],
  ['The entry % is in .*', 'the entry $1 is in another currency'],
  ['The entry % has (\\d+?)(?:\\.0+|(\\.\\d*?)0*)? .*', 'the entry $1 has only $2$3 remaining'],
  ['The entry', 'the entry'],
  [
    'There is no account %',
    'the compensation account $1 is neither in the book nor in the file',
    'OpenAccount',
  ],
  ['The (compensation account % is kept in \\S+), .*', 'the $1'],
  ['The compensation account % and % must', 'the compensation account $1 and this one must'],
  ['minBalance of .* must not be above .*', 'minBalance must not be above maxBalance'],
  ['The serial(?: number)? % of % is already in stock.*', 'the serial $1 of $2 is in stock already'],
  ['The (\\w+) resource % takes one instance.*', 'the resource $2 is $1, and has its one instance already'],
  [
    'The (\\w+) product % cannot have a resource of the kind (\\w+)',
    'a $1 product cannot have a $3 resource',
  ],
  [
    'resourceId cannot be given when available is false',
    'an instance that is not available has no resourceId',
  ],
  ['The feature "expiryDate" must be a real .*', 'features.expiryDate must be a date such as 2026-03-31'],
  ['There is no instance %', UNPACKABLE, 'CreateInstance'],
  ['The instance % is held by the package .*', UNPACKABLE, 'CreateInstance'],
];
const PATTERNS = WORDINGS.map(([refusal, fault, command]) => ({
  pattern: new RegExp(`^${refusal.replaceAll('%', NAME)}`),
  fault,
  command,
}));

export function asFault(detail: string, refused?: string): string {
  const match = PATTERNS.find(
    ({ pattern, command = refused }) => command === refused && pattern.test(detail),
  );
  return match ? detail.replace(match.pattern, match.fault) : detail;
}
