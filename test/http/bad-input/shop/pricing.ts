import { money, step } from '../../../support/client';

const day = (date: number) => `2099-01-0${date}T00:00:00Z`;
const parameters = {
  quantity: 3,
  date: '2024-01-05',
  time: '2024-01-05T10:00:00Z',
  base: money(100),
  unit: 'DAYS',
  baseAmount: money(10),
  zone: 'PL',
  from: '2024-01-05T22:00+01:00',
  to: '2024-01-07',
};

const CALCULATORS = Object.entries({
  fixed: { type: 'SIMPLE_FIXED', amount: money(10), interpretation: 'UNIT' },
  steps: {
    type: 'STEP_FUNCTION',
    basePrice: money(10),
    stepSize: 2,
    stepIncrement: 1,
    interpretation: 'MARGINAL',
  },
  points: {
    type: 'DISCRETE_POINTS',
    interpolate: true,
    points: [1, 9].map((quantity) => ({ quantity, price: money(quantity) })),
  },
  daily: {
    type: 'DAILY_INCREMENT',
    startDate: '2024-01-01',
    startPrice: money(10),
    dailyIncrement: money(1),
  },
  linear: {
    type: 'CONTINUOUS_LINEAR_TIME',
    startTime: '2024-01-01',
    startPrice: money(1),
    endTime: day(1),
    endPrice: money(9),
  },
  interest: { type: 'SIMPLE_INTEREST', annualRate: 5 },
  tax: { type: 'PERCENTAGE', percentageRate: 23 },
  tiers: {
    type: 'COMPOSITE',
    rangeSelector: 'quantity',
    ranges: [
      { from: 0, to: 2, calculator: 'fixed§' },
      { from: 2, calculator: 'fixed§' },
    ],
  },
  night: {
    type: 'COMPOSITE',
    rangeSelector: 'time',
    rangeType: 'TIME',
    timeZone: 'Europe/Warsaw',
    ranges: [{ from: '18:00', to: '12:00', calculator: 'fixed§' }],
  },
  zones: {
    type: 'COMPOSITE',
    rangeSelector: 'zone',
    rangeType: 'TEXT',
    ranges: [{ values: ['PL'], calculator: 'fixed§' }],
  },
  weekend: {
    type: 'COMPOSITE',
    rangeSelector: 'date',
    rangeType: 'WEEKDAY',
    unit: 'kWh',
    ranges: [{ values: ['FRI', 'SAT', 'SUN'], calculator: 'fixed§' }],
  },
  stay: { type: 'OVER_PERIOD', calculator: 'weekend§', per: 'NIGHT', interpretation: 'UNIT' },
  session: { type: 'OVER_PERIOD', calculator: 'weekend§', per: 'QUANTITY', timeZone: 'Europe/Warsaw' },
}).map(([name, fields]) => ({ name: `${name}§`, ...fields }));

const NET = {
  name: 'net§',
  calculator: 'fixed§',
  parameterMappings: { pieces: 'quantity' },
  applicability: { field: 'quantity', gt: 0 },
  validity: { from: '2020-01-01' },
};
const GROSS = {
  name: 'gross§',
  children: ['net§', 'tax§'],
  dependencies: { 'tax§': { baseAmount: { productOf: 'net§', factor: '1' } } },
};

export const SETUP = [
  ...CALCULATORS.map((body) => step('AddCalculator', body)),
  step('DefineComponent', NET),
  step('DefineComponent', GROSS),
  step('CreateQuote', { id: 'quote§', component: 'gross§', parameters }),
];

export const IDS = {
  quoteId: 'quote§',
};

export const GOOD_REQUESTS = {
  AddCalculator: CALCULATORS.map((body) => ({ ...body, name: 'new§' })),
  DefineComponent: [NET, GROSS],
  GetCalculator: [{ name: 'tiers§' }],
  GetComponent: [{ name: 'gross§' }],
  ListComponentVersions: [{ name: 'gross§' }],
  CheckApplicability: [{ name: 'net§', parameters }],
  CalculatePrice: CALCULATORS.map(({ name }) => ({ name, parameters, interpretation: 'TOTAL' })),
  SimulatePrices: CALCULATORS.map(({ name }) => ({ name, points: [parameters] })),
  CalculateBreakdown: [{ name: 'gross§', parameters, interpretation: 'MARGINAL' }],
  CreateQuote: [{ component: 'gross§', parameters, ttl: 'P1D', strict: false }],
  PostQuote: [
    {
      debitAccountId: 'cash§',
      creditAccountId: 'sales§',
      componentAccounts: { 'tax§': 'sales§' },
      appliesAt: '2024-01-05',
      metadata: { till: 1 },
      strict: true,
    },
  ],
};
