import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load';
import { CommandForm } from '../forms/command-form';
import { DateInput } from '../forms/fields';
import { useForm } from '../forms/form';
import { zone, zoneText } from '../shell/zone';
import { addDays, dateOf, dateText, instantOf, instantText, startOf } from '../ui/time';

/** Books that were closed at another zone's midnight end within a day. */
export function closedText(until: string): string {
  const isMidnight = Date.parse(instantOf(dateOf(until))) === Date.parse(until);
  return isMidnight
    ? `Closed through ${dateText(addDays(dateOf(until), -1))}`
    : `Closed until ${instantText(until)}`;
}

export function CloseForm(): ReactNode {
  const form = useForm({ until: addDays(startOf('month'), -1) });
  const closedUntil = useQuery('getPeriods', {}).data?.closedUntil;
  return (
    <CommandForm
      form={form}
      title="Close a period"
      note={`Nothing can then be posted or moved on that day or before it. ${closedUntil ? `${closedText(closedUntil)} so far.` : ''}`}
      submit="Close the period"
      blame={({ code }, path) => path ?? (code === 'INVALID_PERIOD' ? 'until' : undefined)}
      send={(client, options) =>
        client.closePeriod({ until: instantOf(addDays(form.text('until'), 1)) }, options)
      }
      done={(periods) => periods.closedUntil && `${closedText(periods.closedUntil)}.`}
    >
      <DateInput
        form={form}
        name="until"
        label="Last day to close"
        hint={`It ends at midnight in ${zoneText(zone.get())}`}
        required
        wide
      />
    </CommandForm>
  );
}
