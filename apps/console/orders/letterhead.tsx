import { type ReactNode, useState } from 'react';
import { closeDialog, Dialog } from '../forms/dialog';
import { Field } from '../ui/controls';
import { Store } from '../ui/store';

const PARTS = { sender: 'Your name, address and tax number', footer: 'Footer, such as how to pay' };

type Part = keyof typeof PARTS;

const keyOf = (part: Part): string => `daybook.letterhead.${part}`;
const stored = (part: Part): string => localStorage.getItem(keyOf(part)) ?? '';

/** The book does not know who sells, so the browser keeps that. */
export const letterhead = new Store<Record<Part, string>>({
  sender: stored('sender'),
  footer: stored('footer'),
});

export function LetterheadDialog(): ReactNode {
  const [texts, setTexts] = useState(letterhead.get);
  const parts = Object.keys(PARTS) as Part[];
  const save = (): void => {
    for (const part of parts) localStorage.setItem(keyOf(part), texts[part]);
    letterhead.set(texts);
    closeDialog();
  };
  return (
    <Dialog
      title="Letterhead"
      note="It goes on every invoice that you print from this browser."
      submit="Save"
      onSubmit={save}
    >
      {parts.map((part) => (
        <Field key={part} label={PARTS[part]}>
          <textarea
            rows={4}
            value={texts[part]}
            onChange={({ target }) => setTexts({ ...texts, [part]: target.value })}
          />
        </Field>
      ))}
    </Dialog>
  );
}
