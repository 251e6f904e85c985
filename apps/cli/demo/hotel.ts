import type { BatchCommand } from '@daybook/contract';
import { type Business, command, type DemoBook, FIRST_DAY } from './demo-book';
import { unitPrice } from './office';

const PRODUCT = 'hotel-room';
const ROOMS = ['room-101', 'room-102', 'room-103', 'room-201', 'room-202', 'room-203'];
const LAST_ARRIVAL = 14;

const PRICES = [
  unitPrice('weeknight', '96', 'TOTAL'),
  unitPrice('weekend-night', '128', 'TOTAL'),
  command('AddCalculator', {
    name: 'night-rate',
    type: 'COMPOSITE',
    rangeSelector: 'date',
    rangeType: 'WEEKDAY',
    ranges: [
      { values: ['SUN', 'MON', 'TUE', 'WED', 'THU'], calculator: 'weeknight' },
      { values: ['FRI', 'SAT'], calculator: 'weekend-night' },
    ],
  }),
  command('AddCalculator', {
    name: 'room-nights',
    type: 'OVER_PERIOD',
    calculator: 'night-rate',
    per: 'NIGHT',
  }),
  command('DefineComponent', { name: 'hotel-stay', calculator: 'room-nights' }),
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

/** Lets rooms: an order holds its nights, and is fulfilled when it is paid, some days before the arrival. */
export const hotel: Business = async (book) => {
  const stays = ROOMS.flatMap((room) => staysIn(book, room)).sort((a, b) => a.bookedOn - b.bookedOn);

  function roomFor({ room, arrival, nights }: Stay): object {
    const slot = { from: `${book.date(arrival)}T15:00:00Z`, to: `${book.date(arrival + nights)}T11:00:00Z` };
    return { productId: PRODUCT, instanceId: room, slots: [slot] };
  }

  function order(stay: Stay, id: string): BatchCommand {
    const description = `Hotel stay of ${stay.nights} nights`;
    return command('PlaceOrder', {
      id,
      currency: 'EUR',
      customerAccountId: 'cards',
      salesAccountId: 'room-sales',
      lines: [{ ...roomFor(stay), description, component: 'hotel-stay', taxes: ['Reduced VAT', 'City tax'] }],
      metadata: { customer: `Guest of ${stay.room}` },
    });
  }

  const repainting = stays.find(({ arrival, nights }) => arrival > 0 && nights > 2);
  await book.commit(
    command('CreateInventoryEntry', { productId: PRODUCT, name: 'Hotel room', trackingStrategy: 'TEMPORAL' }),
    ...ROOMS.map((id) =>
      command('CreateInstance', { id, productId: PRODUCT, features: { beds: book.pick([1, 2, 2, 3]) } }),
    ),
    ...PRICES,
  );
  return async (day) => {
    const commands = stays.flatMap((stay, index) => {
      const [orderId, isBooked] = [`stay-${301 + index}`, day === stay.bookedOn];
      if (stay === repainting)
        return isBooked
          ? [command('LockInventory', { ...roomFor(stay), owner: 'repainting', reason: 'MAINTENANCE' })]
          : [];
      return [
        ...(isBooked ? [order(stay, orderId)] : []),
        ...(day === Math.max(stay.arrival - 4, stay.bookedOn) ? [command('FulfilOrder', { orderId })] : []),
      ];
    });
    if (commands.length > 0) await book.commit(...commands);
  };
};
