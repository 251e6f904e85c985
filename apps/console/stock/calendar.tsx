import type { Page } from '@daybook/client';
import { type CSSProperties, type ReactNode, useState } from 'react';
import { usePages } from '../api/use-pages';
import type { BookingView } from '../api/views';
import { DateField, Segments } from '../ui/controls';
import { Icon } from '../ui/icon';
import { Badge, Card } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Pager } from '../ui/table';
import { addDays, dateText, dayText, instantOf, today } from '../ui/time';
import { BOOKING_KINDS, CalendarRow, type Row } from './calendar-row';
import { NoInstances } from './instances';
import { type Period, periodOf } from './period';

const LENGTHS = { 1: 'Day', 7: 'Week', 14: '2 weeks' };
const ROWS = 10;
const BOOKINGS_IN_A_ROW = 200;

export function Calendar({ productId }: { productId: string }): ReactNode {
  const [length, setLength] = useState<`${keyof typeof LENGTHS}`>('14');
  const [chosen, setStart] = useState<string>();
  const days = Number(length);
  // Until a day is chosen, the period opens a little before today.
  const start = chosen ?? addDays(today(), -Math.floor(days / 4));
  const [from, to] = [start || today(), addDays(start || today(), days)];
  const pages = usePages<Page<Row> & { period: Period }>(
    productId,
    async (ask, cursor) => {
      const { items, next } = await ask('listInstances', {
        productId,
        limit: ROWS,
        cursor,
      });
      const rows = items.map(async ({ id, serialNumber }): Promise<Row> => {
        const params = {
          productId,
          instanceId: id,
          from: instantOf(from),
          to: instantOf(to),
          limit: BOOKINGS_IN_A_ROW,
        };
        const bookings = await ask('listBookings', params);
        return {
          name: serialNumber ?? id,
          bookings: bookings.items as BookingView[],
          isCut: bookings.next !== null,
        };
      });
      return { items: await Promise.all(rows), next, period: periodOf(from, days) };
    },
    [from, to],
  );
  return (
    <Card
      title="Calendar"
      note={days === 1 ? dateText(from) : `${dayText(from)} – ${dateText(addDays(to, -1))}`}
      actions={
        <>
          <Segments label="Length" value={length} options={{ ...LENGTHS }} onChange={setLength} />
          <div className="stepper">
            <button className="button" aria-label="Earlier" onClick={() => setStart(addDays(from, -days))}>
              <Icon name="back" />
            </button>
            <DateField label="From" value={start} onChange={setStart} />
            <button className="button" aria-label="Later" onClick={() => setStart(to)}>
              <Icon name="forward" />
            </button>
          </div>
        </>
      }
    >
      <Loaded from={pages}>
        {({ items, period }) => (items.length > 0 ? <Grid rows={items} period={period} /> : <NoInstances />)}
      </Loaded>
      <Pager label="Calendar" paging={pages} />
    </Card>
  );
}

function Grid({ rows, period }: { rows: readonly Row[]; period: Period }): ReactNode {
  return (
    <>
      <div className="scroller">
        <div className="calendar" style={{ '--columns': period.columns.length } as CSSProperties}>
          <div className="calendar-row" aria-hidden>
            <span />
            <div className={period.isByHour ? 'calendar-head hours' : 'calendar-head'}>
              {period.columns.map(({ above, title, isNow }) => (
                <span key={title} className={isNow ? 'now' : undefined}>
                  <small>{above}</small>
                  <b>{title}</b>
                </span>
              ))}
            </div>
          </div>
          {rows.map((row) => (
            <CalendarRow key={row.name} row={row} period={period} />
          ))}
        </div>
      </div>
      <p className="legend actions">
        {Object.values(BOOKING_KINDS).map(({ title, tone }) => (
          <Badge key={title} tone={tone}>
            {title}
          </Badge>
        ))}
      </p>
    </>
  );
}
