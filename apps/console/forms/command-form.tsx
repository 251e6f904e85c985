import { type Answer, type Client, type CommandOptions, randomKey } from '@daybook/client';
import { type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
import { access } from '../api/access';
import { connect } from '../api/client';
import { noteChange } from '../api/use-load';
import { announce, closeDialog, Dialog } from './dialog';
import { type Blame, faultsOf, NO_FIELD } from './faults';
import type { Form } from './form';

type Send<Value> = (client: Client, options: CommandOptions) => Answer<Value>;

interface CommandFormProps<Value> {
  readonly form: Form;
  readonly title: string;
  readonly note?: ReactNode;
  readonly submit: string;
  readonly send: Send<Value>;
  readonly blame?: Blame;
  /** What to say once it is done. */
  readonly done: (value: Value) => ReactNode;
  readonly children: ReactNode;
}

/** A command under its idempotency key. */
interface Attempt {
  /** That of its form, which says what it was about. */
  readonly note: ReactNode;
  /** Answers with what to say once it is done. */
  readonly send: () => Answer<ReactNode>;
}

const LEFT_IN_DOUBT = 'No answer came. Open the form again to find out whether it is recorded.';
/** Only a verdict on the command itself settles an earlier doubt: a busy server or a revoked key does not. */
const VERDICTS = [400, 404, 409, 413, 422];
const IN_DOUBT =
  'No answer came, so this may or may not be recorded. Send it again to find out: it cannot be recorded twice.';
const IN_DOUBT_BEFORE =
  'No answer came when this form was last sent, so that may or may not be recorded. Send it again to find out: it cannot be recorded twice.';

/** What has been sent and not answered, by API key and form. It outlives the form, so that the next one can ask first. */
const doubts = new Map<string, Attempt>();

/**
 * Sends one command, at most once: every try has the same idempotency key, which a refusal does not use up.
 * After a try without an answer the fields are frozen, and the next try repeats that one.
 */
export function CommandForm<Value>({
  form,
  title,
  note,
  submit,
  send,
  blame,
  done,
  children,
}: CommandFormProps<Value>): ReactNode {
  const subject = JSON.stringify([access.get().key, title]);
  const [idempotencyKey] = useState(randomKey);
  const [isSending, setSending] = useState(false);
  const [inherited] = useState(() => doubts.get(subject));
  const [unanswered, setUnanswered] = useState(inherited);
  const isInherited = unanswered !== undefined && unanswered === inherited;

  async function sendFrom(element: HTMLFormElement): Promise<void> {
    const attempt: Attempt = unanswered ?? {
      note,
      send: async () => (await send(connect(), { idempotencyKey })).map(done),
    };
    flushSync(() => setSending(true));
    doubts.set(subject, attempt);
    const result = await attempt.send();
    const isInDoubt =
      !result.ok &&
      (result.error.code === 'OUTCOME_UNKNOWN' ||
        (unanswered !== undefined && !VERDICTS.includes(result.error.status ?? 0)));
    if (!isInDoubt && doubts.get(subject) === attempt) doubts.delete(subject);
    if (result.ok) {
      if (element.isConnected) closeDialog();
      announce(result.value);
      return noteChange();
    }
    // A browser lets the user out of any dialog in the end.
    if (!element.isConnected) announce(isInDoubt ? LEFT_IN_DOUBT : result.error.detail);
    const fields = [...element.querySelectorAll('[name]')].map((field) => field.getAttribute('name') ?? '');
    flushSync(() => {
      setSending(false);
      setUnanswered(isInDoubt ? attempt : undefined);
      form.setFaults(isInDoubt ? new Map() : faultsOf(result.error, fields, blame));
    });
    // The field that had the focus lost it when it was frozen.
    element.querySelector<HTMLElement>('[aria-invalid=true], .dialog-end .primary')?.focus();
    if (isInDoubt) noteChange();
  }

  function startAnew(): void {
    doubts.delete(subject);
    setUnanswered(undefined);
  }

  const fault = unanswered ? (isInherited ? IN_DOUBT_BEFORE : IN_DOUBT) : form.faults.get(NO_FIELD);
  return (
    <Dialog
      title={title}
      note={unanswered?.note ?? note}
      submit={unanswered ? 'Send again' : submit}
      isBusy={isSending}
      onSubmit={(element) => void sendFrom(element)}
    >
      {!isInherited && (
        <fieldset className="fields" disabled={isSending || unanswered !== undefined}>
          {children}
        </fieldset>
      )}
      {fault && (
        <p className={`callout ${unanswered ? 'warn' : 'bad'}`} role="alert">
          {fault}
        </p>
      )}
      {isInherited && !isSending && (
        <button type="button" className="button" onClick={startAnew}>
          Leave that, and fill in a new one
        </button>
      )}
    </Dialog>
  );
}
