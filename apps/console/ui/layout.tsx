import { createContext, type ReactNode, use, useId } from 'react';
import { useMay } from '../api/access';
import { links } from '../shell/route';
import { Icon } from './icon';

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <img src="favicon.svg" alt="" width="28" height="28" />
      <span>Daybook</span>
    </span>
  );
}

/** The tabs that go under a page's header. */
export const PageTabs = createContext<ReactNode>(null);

interface PageHeaderProps {
  readonly title: string;
  readonly parent?: { readonly title: string; readonly href: string };
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function PageHeader({ title, parent, actions, children }: PageHeaderProps): ReactNode {
  return (
    <div className="page-header">
      <title>{`${title} · Daybook`}</title>
      <div>
        {parent && (
          <a className="parent" href={parent.href}>
            <Icon name="back" />
            {parent.title}
          </a>
        )}
        <h1>{title}</h1>
        {children && <p className="subtitle">{children}</p>}
      </div>
      {actions && <div className="actions">{actions}</div>}
      {use(PageTabs)}
    </div>
  );
}

export function HistoryLink({ stream }: { stream: string }): ReactNode {
  return (
    useMay()('audit') && (
      <a className="button" href={links.log({ stream })}>
        <Icon name="history" />
        History
      </a>
    )
  );
}

interface CardProps {
  readonly title?: string;
  readonly note?: ReactNode;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Card({ title, note, actions, children }: CardProps): ReactNode {
  const heading = useId();
  return (
    <section className="card" aria-labelledby={title && heading}>
      {title && (
        <div className="card-header">
          <div>
            <h2 id={heading}>{title}</h2>
            {note && <p className="muted">{note}</p>}
          </div>
          {actions && <div className="actions">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

/** Labelled values: `figures` for the large ones at the top of a page, `facts` for a list in a card. */
export function Values({
  look,
  of,
}: {
  look: 'figures' | 'facts';
  of: Record<string, ReactNode>;
}): ReactNode {
  return (
    <dl className={look}>
      {Object.entries(of).map(
        ([label, value]) =>
          value !== null && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export type Tone = 'plain' | 'good' | 'warn' | 'bad' | 'info';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}
