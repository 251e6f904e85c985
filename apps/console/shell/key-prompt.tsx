import { type ReactNode, useState } from 'react';
import { setKey } from '../api/access';
import { Field } from '../ui/controls';
import { Brand } from '../ui/layout';

export function KeyPrompt({ wasWrong }: { wasWrong: boolean }): ReactNode {
  const [text, setText] = useState('');
  return (
    <main className="key-prompt">
      <title>API key · Daybook</title>
      <form className="card" action={() => setKey(text.trim())}>
        <Brand />
        <h1>This book needs a key</h1>
        <p className="muted">The key stays in this tab, and is sent only to this server.</p>
        <Field label="API key">
          <input
            type="password"
            autoComplete="off"
            autoFocus
            required
            pattern="\s*[!-~][ -~]*"
            title="Letters without accents, digits and punctuation"
            aria-invalid={wasWrong}
            value={text}
            onChange={(event) => setText(event.target.value)}
          />
        </Field>
        {wasWrong && (
          <p role="alert" className="fault">
            The server did not accept that key.
          </p>
        )}
        <button className="button primary">Open the book</button>
      </form>
    </main>
  );
}
