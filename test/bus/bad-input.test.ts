import { BATCH, commandOf, fieldsOf } from '@daybook/contract';
import { COMMAND_HANDLERS } from '@daybook/projections';
import fc from 'fast-check';
import { atLeast, describeWithBroker, problemOfLetter } from '../support/rabbitmq';
import { servedBus, transfer, transferred } from './setup';

const SEED = Number(process.env.TEST_SEED ?? 1494);
const specs = COMMAND_HANDLERS.map((handler) => commandOf(handler).spec).filter(({ route }) => route);
const valid = JSON.stringify(transfer(1));
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);

const oddText = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 40 }),
  fc.constantFrom('', '__proto__', 'constructor', '$x.y', '\0', 'error', 'ż'.repeat(127)),
);
const anything = fc.oneof(fc.jsonValue({ maxDepth: 3 }), oddText);
const notAnObject = anything.filter(
  (value) => typeof value !== 'object' || value === null || Array.isArray(value),
);
/** A command's own fields with any values, and one unknown field, so that it can never be valid by chance. */
const badCommand = fc
  .constantFrom(...specs)
  .chain(({ name, body }) =>
    fc
      .dictionary(fc.constantFrom(...fieldsOf(body).keys(), '__proto__'), anything)
      .map((data) => ({ pattern: name, data: { ...data, unheardOf: 1 } })),
  );

const packet = fc.oneof(
  anything,
  badCommand,
  fc.record({ pattern: anything, data: anything, id: anything }, { requiredKeys: [] }),
  fc.record({ pattern: fc.constantFrom(BATCH, ...specs.map(({ name }) => name)), data: notAnObject }),
  fc.record({ pattern: fc.constant(BATCH), data: fc.record({ commands: anything, atomic: anything }) }),
  fc.tuple(badCommand, fc.boolean()).map(([{ pattern, data }, atomic]) => ({
    pattern: BATCH,
    data: { atomic, commands: [{ command: pattern, body: data }] },
  })),
);
const content = fc
  .oneof(
    { arbitrary: packet.map((value) => JSON.stringify(value)), weight: 6 },
    fc.uint8Array(),
    fc.nat(valid.length - 1).map((length) => valid.slice(0, length)),
    fc.constantFrom(
      nested(100_000),
      `{"pattern":"Transfer","data":{"metadata":{"a":${nested(100_000)}}},"id":${nested(100_000)}}`,
      valid.replace('"1"', '0.12345678901234567890'),
      JSON.stringify(
        transfer(1, Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`${n}`.padEnd(300, '\0'), 1]))),
      ),
    ),
  )
  .map((bytes) => Buffer.from(bytes));

const headerValue = fc.oneof(
  oddText,
  fc.integer(),
  fc.boolean(),
  fc.array(fc.integer()),
  fc.constant('k'.repeat(9000)),
);
const properties = fc.record(
  {
    messageId: oddText,
    correlationId: oddText,
    contentType: oddText,
    contentEncoding: oddText,
    // Addresses at which nobody listens.
    replyTo: fc
      .tuple(fc.constantFrom('nobody.', 'amq.rabbitmq.reply-to.'), fc.oneof(fc.string(), fc.constant('a.b')))
      .map((parts) => parts.join('')),
    headers: fc.dictionary(
      fc.constantFrom('Idempotency-Key', 'Daybook-Problem', 'x-death', 'other'),
      headerValue,
    ),
  },
  { requiredKeys: [] },
);

describeWithBroker('bad input on the bus', () => {
  test(`every bad message is dead-lettered with its problem and changes nothing (seed ${SEED})`, async () => {
    const { bus, api, close } = await servedBus();
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(content, properties), { minLength: 20, maxLength: 40 }),
        async (messages) => {
          for (const [bytes, options] of messages) bus.send(bytes, options);
          const letters = (await atLeast(messages.length, bus.dead)).splice(0);
          expect(letters.map(({ text }) => text).sort()).toEqual(
            messages.map(([bytes]) => bytes.toString()).sort(),
          );
          for (const letter of letters) {
            expect(problemOfLetter(letter)).toMatchObject({ status: 400, code: 'VALIDATION_FAILED' });
          }
          expect(await api.head()).toBe(2);
        },
      ),
      { seed: SEED, numRuns: 30, endOnFailure: true },
    );
    await bus.ask(transfer(1));
    expect(await transferred(api)).toEqual([1]);
    await close();
    expect(await bus.waiting()).toBe(0);
  });
});
