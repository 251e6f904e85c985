import { IANAZone, Settings, SystemZone } from 'luxon';
import { type ReactNode, useState } from 'react';
import { closeDialog, Dialog } from '../forms/dialog';
import { Field, Select } from '../ui/controls';
import { Store } from '../ui/store';

const STORED_ZONE = 'daybook.zone';
const BROWSER_ZONE = SystemZone.instance.name;

export const zone = new Store('UTC');

function applyZone(name: string | null): void {
  const valid = [name, BROWSER_ZONE].find((one) => one && IANAZone.isValidZone(one)) ?? 'UTC';
  Settings.defaultZone = valid;
  zone.set(valid);
}

applyZone(localStorage.getItem(STORED_ZONE));

export const zoneText = (name: string): string => name.replaceAll('_', ' ');

export function ZoneDialog(): ReactNode {
  const [chosen, choose] = useState(zone.get);
  const names = [zone.get(), BROWSER_ZONE, 'UTC', ...Intl.supportedValuesOf('timeZone')];
  const save = (): void => {
    localStorage.setItem(STORED_ZONE, chosen);
    applyZone(chosen);
    closeDialog();
  };
  return (
    <Dialog
      title="Time zone"
      note="Times are shown in it, and days and months begin at its midnight."
      submit="Use this zone"
      onSubmit={save}
    >
      <Field label="Zone">
        <Select
          label="Zone"
          value={chosen}
          options={Object.fromEntries(names.map((name) => [name, zoneText(name)]))}
          onChange={choose}
        />
      </Field>
    </Dialog>
  );
}
