import { type Answer, type Client, type CommandOptions, randomKey } from '@daybook/client';
import { type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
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

const LEFT_IN_DOUBT = 'No answer came. Look whether it is recorded before you enter it again.';
/** Only a verdict on the command itself settles an earlier doubt: a busy server or a revoked key does not. */
const VERDICTS = [400, 404, 409, 413, 422];
const IN_DOUBT =
  'No answer came, so this may or may not be recorded. Send it again to find out: it cannot be recorded twice.';

/**
 * Sends one command, at most once: every try has the same idempotency key, which a refusal does not use up.
 * After a try without an answer the fields are frozen, and the next try repeats that one.
 */
export function CommandForm<Value>({
  form,
  submit,
  send,
  blame,
  done,
  children,
  ...dialog
}: CommandFormProps<Value>): ReactNode {
  const [idempotencyKey] = useState(randomKey);
  const [isSending, setSending] = useState(false);
  const [unanswered, setUnanswered] = useState<{ send: Send<Value> }>();

  async function sendFrom(element: HTMLFormElement): Promise<void> {
    const attempt = unanswered ?? { send };
    flushSync(() => setSending(true));
    const result = await attempt.send(connect(), { idempotencyKey });
    if (result.ok) {
      if (element.isConnected) closeDialog();
      announce(done(result.value));
      return noteChange();
    }
    const { code, status = 0 } = result.error;
    const isInDoubt = code === 'OUTCOME_UNKNOWN' || (unanswered && !VERDICTS.includes(status));
    // A browser lets the user out of any dialog in the end.
    if (!element.isConnected) announce(isInDoubt ? LEFT_IN_DOUBT : result.error.detail);
    const fields = [...element.querySelectorAll('[name]')].map((field) => field.getAttribute('name') ?? '');
    flushSync(() => {
      setSending(false);
      setUnanswered(isInDoubt ? attempt : undefined);
      form.setFaults(isInDoubt ? new Map([[NO_FIELD, IN_DOUBT]]) : faultsOf(result.error, fields, blame));
    });
    element.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
    if (isInDoubt) noteChange();
  }

  const fault = form.faults.get(NO_FIELD);
  return (
    <Dialog
      {...dialog}
      submit={unanswered ? 'Send again' : submit}
      isBusy={isSending}
      onSubmit={(element) => void sendFrom(element)}
    >
      <fieldset className="fields" disabled={isSending || unanswered !== undefined}>
        {children}
      </fieldset>
      {fault && (
        <p className={`callout ${unanswered ? 'warn' : 'bad'}`} role="alert">
          {fault}
        </p>
      )}
    </Dialog>
  );
}
