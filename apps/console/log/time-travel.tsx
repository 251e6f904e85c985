import type { ReactNode } from 'react';
import { accountFigures } from '../accounts/account-page';
import { type Ask, unless } from '../api/client';
import { useLoad } from '../api/use-load';
import { links } from '../shell/route';
import { productFigures } from '../stock/product-page';
import { Field, Lookup, Segments } from '../ui/controls';
import { countText } from '../ui/format';
import { Card, Values } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { Titled } from '../ui/table';
import { instantText } from '../ui/time';
import { useSettled } from '../ui/use-settled';
import type { Subject } from './subject';

export interface Moment {
  readonly subject: Subject;
  /** Undefined follows the end of the log. */
  readonly position: number | undefined;
}

interface TimeTravelProps {
  readonly head: number;
  readonly moment: Moment | undefined;
  readonly onChange: (moment: Moment) => void;
}

const KINDS = { account: 'Account', inventory: 'Product' };
const NOTHING_CHOSEN: Moment = { subject: { kind: 'account', id: '' }, position: undefined };

export function TimeTravel({ head, moment = NOTHING_CHOSEN, onChange }: TimeTravelProps): ReactNode {
  const { subject, position = head } = moment;
  const settled = useSettled(position);
  const moveTo = (to: number): void =>
    onChange({ subject, position: to >= head ? undefined : Math.max(Math.trunc(to), 0) });
  const choose = (change: Partial<Subject>): void =>
    onChange({ ...moment, subject: { ...subject, ...change } });
  return (
    <Card title="As it stood" note="At any position of the log">
      <div className="card-body">
        <Segments
          label="Kind"
          value={subject.kind}
          options={KINDS}
          onChange={(kind) => choose({ kind, id: '' })}
        />
        <Lookup label={`${KINDS[subject.kind]} id`} value={subject.id} onChange={(id) => choose({ id })} />
        <div className="position-picker">
          <Field label="Position">
            <input
              type="number"
              min={0}
              max={head}
              value={position}
              onChange={(event) => moveTo(Number(event.target.value))}
            />
          </Field>
          <span className="muted">of {countText(head)}</span>
          <button className="button" aria-disabled={position === head} onClick={() => moveTo(head)}>
            Now
          </button>
        </div>
        <input
          type="range"
          aria-label="Position in the log"
          min={0}
          max={head}
          value={position}
          onChange={(event) => moveTo(Number(event.target.value))}
        />
      </div>
      <div className="past" aria-live={moment.position === undefined ? 'off' : 'polite'}>
        {subject.id ? (
          <PastView subject={subject} position={settled} />
        ) : (
          <Empty title="Type an id and press Enter" />
        )}
      </div>
    </Card>
  );
}

function PastView({ subject, position }: { subject: Subject; position: number }): ReactNode {
  const load = useLoad([subject, position], async (ask) => {
    const [view, events] = await Promise.all([
      viewAt(ask, subject, position).catch(unless('NOT_FOUND')),
      ask('listEvents', { after: Math.max(position - 1, 0), limit: 1 }),
    ]);
    return { view, recordedAt: events.items[0]?.recordedAt, position };
  });
  return (
    <Loaded from={load}>
      {({ view, recordedAt, position: shown }) =>
        view ? (
          <>
            <Titled
              title={view.title}
              href={view.href}
              note={recordedAt && `On ${instantText(recordedAt)}`}
            />
            <Values look="facts" of={view.figures} />
          </>
        ) : (
          <Empty title={`Did not exist at position ${countText(shown)}`}>
            Move on in the log, or check the id.
          </Empty>
        )
      }
    </Loaded>
  );
}

async function viewAt(
  ask: Ask,
  { kind, id }: Subject,
  atPosition: number,
): Promise<{ title: string; href: string; figures: Record<string, ReactNode> }> {
  if (kind === 'account') {
    const account = await ask('getAccount', { accountId: id, atPosition });
    return { title: account.name, href: links.account(id), figures: accountFigures(account) };
  }
  const product = await ask('getInventoryEntry', { productId: id, atPosition });
  return { title: product.name ?? id, href: links.product(id), figures: productFigures(product) };
}
