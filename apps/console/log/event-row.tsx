import type { LoggedEvent } from '@daybook/client';
import { type ReactNode, useState } from 'react';
import type { MoneyJson } from '../api/views';
import { links } from '../shell/route';
import { countText, moneyText } from '../ui/format';
import { Icon } from '../ui/icon';
import { Values } from '../ui/layout';
import { clockText, dayText } from '../ui/time';
import { subjectOf } from './subject';
import type { Moment } from './time-travel';

interface EventRowProps {
  readonly event: LoggedEvent;
  /** The position that is being looked at, if it is in the past. */
  readonly chosen: number | undefined;
  readonly onTravel: (moment: Moment) => void;
}

export function EventRow({ event, chosen, onTravel }: EventRowProps): ReactNode {
  const { position, type, streams, recordedAt, data } = event;
  const [isOpen, setOpen] = useState(false);
  const subject = streams.map(subjectOf).find(Boolean);
  return (
    <li aria-current={position === chosen}>
      <div className="event">
        <button className="event-summary" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <Icon name="forward" />
          <span className="position">{countText(position)}</span>
          <span className="titled">
            <span>{type}</span>
            <small>{[streams[0], gistOf(data)].filter(Boolean).join(' · ')}</small>
          </span>
          <time className="wide-only" dateTime={recordedAt}>
            {dayText(recordedAt)}, {clockText(recordedAt)}
          </time>
        </button>
        {subject && (
          <button
            className="button quiet"
            aria-label={`Show ${subject.id} at position ${position}`}
            title={`Show ${subject.id} as it stood here`}
            onClick={() => onTravel({ subject, position })}
          >
            <Icon name="history" />
          </button>
        )}
      </div>
      {isOpen && <EventDetails event={event} />}
    </li>
  );
}

function EventDetails({ event: { streams, recordedAt, data, metadata } }: { event: LoggedEvent }): ReactNode {
  return (
    <div className="event-details">
      <Values
        look="facts"
        of={{
          Streams: streams.map((stream) => (
            <div key={stream}>
              <a href={links.log({ stream })}>{stream}</a>
            </div>
          )),
          Recorded: recordedAt,
          Command: metadata.command,
          Actor: metadata.actor,
          Correlation: metadata.correlationId,
        }}
      />
      <pre className="listing">{JSON.stringify(data, null, 2)}</pre>
    </div>
  );
}

/** The money that an event is about, or else the owner or the instance. */
function gistOf(data: object): string | undefined {
  const fields = data as Partial<Record<string, unknown>>;
  const { amount, currency } = (fields.amount ?? {}) as Partial<MoneyJson>;
  if (amount && currency) return moneyText({ amount, currency });
  return [fields.owner, fields.instanceId].find((value) => typeof value === 'string');
}
