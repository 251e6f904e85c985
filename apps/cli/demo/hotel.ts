import type { BatchCommand } from '@daybook/contract';
import { type Business, command, type DemoBook, FIRST_DAY } from './demo-book';
import { sell, unitPrice } from './office';

const PRODUCT = 'hotel-room';
const ROOMS = ['room-101', 'room-102', 'room-103', 'room-201', 'room-202', 'room-203'];
const LAST_ARRIVAL = 14;

const PRICES = [
  unitPrice('first-nights', '128', 'MARGINAL'),
  unitPrice('later-nights', '96', 'MARGINAL'),
  command('AddCalculator', {
    name: 'room-rate',
    type: 'COMPOSITE',
    interpretation: 'MARGINAL',
    rangeSelector: 'quantity',
    ranges: [
      { from: '0', to: '4', calculator: 'first-nights' },
      { from: '4', calculator: 'later-nights' },
    ],
  }),
  command('AddCalculator', { name: 'city-tax', type: 'PERCENTAGE', percentageRate: '5' }),
  command('DefineComponent', {
    name: 'room',
    calculator: 'room-rate',
    parameterMappings: { nights: 'quantity' },
  }),
  command('DefineComponent', {
    name: 'hotel-stay',
    children: ['room', 'city-tax', 'vat'],
    dependencies: {
      'city-tax': { baseAmount: { valueOf: 'room' } },
      vat: { baseAmount: { valueOf: 'room' } },
    },
  }),
];

interface Stay {
  readonly room: string;
  readonly bookedOn: number;
  readonly arrival: number;
  readonly nights: number;
}

function staysIn(book: DemoBook, room: string): Stay[] {
  const stays: Stay[] = [];
  for (let arrival = FIRST_DAY + book.between(0, 4); arrival <= LAST_ARRIVAL;) {
    const nights = book.between(2, 5);
    const bookedOn = Math.min(Math.max(arrival - book.between(1, 16), FIRST_DAY), -1);
    stays.push({ room, bookedOn, arrival, nights });
    arrival += nights + book.pick([0, 0, 1, 2, 4]);
  }
  return stays;
}

/** Lets rooms: a booking holds its nights, and is confirmed when it is paid, some days before the arrival. */
export const hotel: Business = async (book) => {
  const stays = ROOMS.flatMap((room) => staysIn(book, room)).sort((a, b) => a.bookedOn - b.bookedOn);

  function hold({ room, arrival, nights }: Stay, owner: string, reason: string): BatchCommand {
    const slot = { from: `${book.date(arrival)}T15:00:00Z`, to: `${book.date(arrival + nights)}T11:00:00Z` };
    return command('LockInventory', {
      id: owner,
      productId: PRODUCT,
      instanceId: room,
      owner,
      reason,
      slots: [slot],
    });
  }

  function confirm({ nights }: Stay, owner: string): BatchCommand[] {
    return [
      command('FulfilLock', { lockId: owner, owner }),
      ...sell({
        id: owner,
        component: 'hotel-stay',
        parameters: { nights },
        debitAccountId: 'bank',
        creditAccountId: 'room-sales',
        componentAccounts: { vat: 'vat', 'city-tax': 'city-tax' },
      }),
    ];
  }

  const repainting = stays.find(({ arrival, nights }) => arrival > 0 && nights > 2);
  await book.commit(
    command('CreateInventoryEntry', { productId: PRODUCT, trackingStrategy: 'TEMPORAL' }),
    ...ROOMS.map((id) =>
      command('CreateInstance', { id, productId: PRODUCT, features: { beds: book.pick([1, 2, 2, 3]) } }),
    ),
    ...PRICES,
  );
  return async (day) => {
    const commands = stays.flatMap((stay, index) => {
      if (stay === repainting) return day === stay.bookedOn ? [hold(stay, 'repainting', 'MAINTENANCE')] : [];
      const owner = `stay-${301 + index}`;
      return [
        ...(day === stay.bookedOn ? [hold(stay, owner, 'RESERVATION')] : []),
        ...(day === Math.max(stay.arrival - 4, stay.bookedOn) ? confirm(stay, owner) : []),
      ];
    });
    if (commands.length > 0) await book.commit(...commands);
  };
};
