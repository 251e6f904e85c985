import { type Business, command, euros, FIRST_DAY } from './demo-book';
import { post, unitPrice } from './office';

const FEE_RISES_ON = -30;

const TARIFF = [
  unitPrice('kwh-night', '0.29'),
  unitPrice('kwh-day', '0.44'),
  unitPrice('kwh-peak', '0.59'),
  command('AddCalculator', {
    name: 'kwh-by-time',
    type: 'COMPOSITE',
    interpretation: 'UNIT',
    rangeSelector: 'time',
    rangeType: 'TIME',
    ranges: [
      { from: '06:00', to: '17:00', calculator: 'kwh-day' },
      { from: '17:00', to: '21:00', calculator: 'kwh-peak' },
      { from: '21:00', to: '06:00', calculator: 'kwh-night' },
    ],
  }),
  command('AddCalculator', {
    name: 'parking-steps',
    type: 'STEP_FUNCTION',
    basePrice: euros(0),
    stepSize: '15',
    stepIncrement: '0.75',
  }),
  unitPrice('start-fee', '0.99', 'TOTAL'),
  unitPrice('start-fee-raised', '1.19', 'TOTAL'),
  command('AddCalculator', { name: 'fleet-rebate', type: 'PERCENTAGE', percentageRate: '-10' }),
  command('DefineComponent', {
    name: 'energy',
    calculator: 'kwh-by-time',
    parameterMappings: { kwh: 'quantity' },
  }),
  command('DefineComponent', {
    name: 'parking',
    calculator: 'parking-steps',
    parameterMappings: { minutes: 'quantity' },
  }),
  command('DefineComponent', { name: 'session-fee', calculator: 'start-fee' }),
  command('DefineComponent', {
    name: 'fleet-discount',
    calculator: 'fleet-rebate',
    applicability: { field: 'customer', eq: 'fleet' },
  }),
  command('DefineComponent', {
    name: 'charging-net',
    children: ['energy', 'parking', 'session-fee', 'fleet-discount'],
    dependencies: { 'fleet-discount': { baseAmount: { valueOf: 'energy' } } },
  }),
  command('DefineComponent', {
    name: 'charging-session',
    children: ['charging-net', 'vat'],
    dependencies: { vat: { baseAmount: { valueOf: 'charging-net' } } },
  }),
];

/** Charges cars by a tariff that depends on the time of day. A fleet pays from a wallet, and others by card. */
export const charging: Business = async (book) => {
  const validity = { from: book.date(FEE_RISES_ON) };
  await book.commit(
    ...TARIFF,
    command('DefineComponent', { name: 'session-fee', calculator: 'start-fee-raised', validity }),
  );
  return async (day) => {
    const number = day - FIRST_DAY + 1;
    const customer = book.pick(['fleet', 'public']);
    const topUp = {
      id: `top-up-${number}`,
      type: 'top-up',
      debit: 'bank',
      credit: 'fleet-wallet',
      amount: euros(300),
    };
    const parameters = {
      kwh: `${book.between(12, 48)}.${book.between(1, 9)}`,
      minutes: book.between(20, 70),
      time: book.pick(['05:30', '08:10', '12:45', '18:20', '22:05']),
      customer,
    };
    await book.commit(
      ...(number % 21 === 1 ? [post(topUp)] : []),
      command('PlaceOrder', {
        id: `charge-${number}`,
        currency: 'EUR',
        customerAccountId: customer === 'fleet' ? 'fleet-wallet' : 'cards',
        salesAccountId: 'charging-sales',
        lines: [{ description: 'Charging session', component: 'charging-net', parameters, taxes: ['VAT'] }],
        fulfil: true,
        metadata: { customer: customer === 'fleet' ? 'Taxi fleet' : 'Card payment' },
      }),
    );
  };
};
