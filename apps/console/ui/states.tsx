import type { ReactNode } from 'react';
import { setKey } from '../api/access';
import type { Load, Trouble } from '../api/use-load';
import { Icon } from './icon';

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="state">
      <Icon name="tray" />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

/** For a list that nothing has been added to: names the request that adds its first item. */
export function NoneYet({ things, route }: { things: string; route: string }): ReactNode {
  return (
    <Empty title={`No ${things} yet`}>
      Add one with <code>POST /v1{route}</code> (see <a href="docs">the API</a>), or run{' '}
      <code>daybook demo</code> to look around a filled book.
    </Empty>
  );
}

/** From here up, asking again may succeed. */
const FIRST_PASSING_STATUS = 429;

const HEADLINES = new Map([
  ['UNREACHABLE', 'The server does not answer'],
  ['NOT_FOUND', 'Not found'],
  ['FORBIDDEN', 'Your key does not allow this'],
  ['READ_MODEL_BEHIND', 'Still catching up with the log'],
  ['VALIDATION_FAILED', 'That value is not valid'],
  ['MISSING_PARAMETER', 'A parameter is missing'],
  ['INVALID_PARAMETER', 'A parameter is not valid'],
  ['OUT_OF_RANGE', 'There is no price for these values'],
  ['NO_VALID_VERSION', 'There is no price at that time'],
]);

export function Failure({ error, retry }: { error: Trouble; retry: () => void }): ReactNode {
  return (
    <div className="state failure" role="alert">
      <Icon name="alert" />
      <strong>{HEADLINES.get(error.code) ?? 'This could not be loaded'}</strong>
      <p>{error.detail}</p>
      {error.code === 'FORBIDDEN' && (
        <button className="button" onClick={() => setKey(null)}>
          Use another key
        </button>
      )}
      {(error.status ?? FIRST_PASSING_STATUS) >= FIRST_PASSING_STATUS &&
        error.code !== 'VALIDATION_FAILED' && (
          <button className="button" onClick={retry}>
            Try again
          </button>
        )}
    </div>
  );
}

interface LoadedProps<Data> {
  readonly from: Load<Data>;
  readonly children: (data: Data) => ReactNode;
}

/** Shows the data once it is there, and until then a placeholder or what went wrong. */
export function Loaded<Data>({
  from: { data, error, pending, reload },
  children,
}: LoadedProps<Data>): ReactNode {
  return (
    <div className="loaded" aria-busy={pending}>
      {error && <Failure error={error} retry={reload} />}
      {data !== undefined && children(data)}
      {data === undefined && !error && <div className="placeholder" role="status" aria-label="Loading" />}
    </div>
  );
}
