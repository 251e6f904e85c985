import type { Scope } from '@daybook/client';
import { type ReactNode, useEffect, useId, useRef } from 'react';
import { useMay } from '../api/access';
import { Icon, type IconName } from '../ui/icon';
import { Store, useStore } from '../ui/store';

const NOTICE_MS = 12_000;

/** Kept apart from the page that opened it, which may reload or fail while a form is being filled in. */
const dialog = new Store<ReactNode>(null);
const notice = new Store<ReactNode>(null);

export const openDialog = (content: ReactNode): void => dialog.set(content);
export const closeDialog = (): void => dialog.set(null);

/** Says for a while what a form has done. */
export const announce = (content: ReactNode): void => notice.set(<p>{content}</p>);

export function Dialogs(): ReactNode {
  const said = useStore(notice);
  useEffect(() => {
    const timer = setTimeout(() => notice.set(null), NOTICE_MS);
    return () => clearTimeout(timer);
  }, [said]);
  // What one key has opened is not for the next.
  useEffect(() => closeDialog, []);
  return (
    <>
      {useStore(dialog)}
      <div className="notice" role="status">
        {said}
      </div>
    </>
  );
}

interface DialogProps {
  readonly title: string;
  readonly note?: ReactNode;
  readonly submit: string;
  /** While busy, it can be neither submitted nor closed by its buttons. */
  readonly isBusy?: boolean;
  readonly onSubmit: (form: HTMLFormElement) => void;
  readonly children: ReactNode;
}

export function Dialog({ title, note, submit, isBusy = false, onSubmit, children }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => {
    const opener = document.activeElement;
    element.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog
      ref={element}
      aria-labelledby={heading}
      onCancel={(event) => isBusy && event.preventDefault()}
      onClose={closeDialog}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!isBusy) onSubmit(event.currentTarget);
        }}
      >
        <div>
          <h2 id={heading}>{title}</h2>
          {note && <p className="muted">{note}</p>}
        </div>
        {children}
        <div className="dialog-end">
          <button
            type="button"
            className="button"
            aria-disabled={isBusy}
            onClick={() => isBusy || closeDialog()}
          >
            Dismiss
          </button>
          <button className="button primary" aria-disabled={isBusy}>
            {submit}
          </button>
        </div>
      </form>
    </dialog>
  );
}

interface ActionProps {
  readonly title: string;
  /** For one of several with the same title. */
  readonly label?: string;
  readonly icon?: IconName;
  readonly look?: 'primary' | 'small';
  readonly scopes: readonly Scope[];
  /** The form. */
  readonly children: ReactNode;
}

/** A button that opens a form, unless the key lacks one of the scopes. */
export function Action({ title, label, icon, look, scopes, children }: ActionProps): ReactNode {
  return (
    useMay()(...scopes) && (
      <button className={`button ${look ?? ''}`} aria-label={label} onClick={() => openDialog(children)}>
        {icon && <Icon name={icon} />}
        {title}
      </button>
    )
  );
}
