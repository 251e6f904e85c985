import type { Page } from '@daybook/client';
import type { ReactNode } from 'react';
import { useMay } from '../api/access';
import { useLoad } from '../api/use-load';
import { usePages } from '../api/use-pages';
import { useParam } from '../shell/route';
import { Card, PageHeader } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { Pager, Titled } from '../ui/table';
import { guessesFor } from './guesses';
import { type Hit, type Source, sourcesOf } from './sources';

export function SearchPage(): ReactNode {
  const text = useParam('q')[0].trim();
  const may = useMay();
  const load = useLoad(text, async (ask) => {
    if (text === '') return [];
    const certain = sourcesOf(text).filter(({ scope }) => may(scope));
    const guessed = await guessesFor(ask, text, may);
    const sources = [
      ...certain,
      ...guessed.filter(({ title }) => !certain.some((one) => one.title === title)),
    ];
    const found = await Promise.all(
      sources.map(async (source) => ({ text, source, first: await source.find(ask) })),
    );
    return found.filter(({ first }) => first.items.length > 0);
  });
  return (
    <>
      <PageHeader title="Search">{text && `For “${text}”`}</PageHeader>
      <Loaded from={load}>
        {(found) => (
          <div className="stack">
            {found.map((group) => (
              <Hits key={`${group.source.title} ${group.text}`} {...group} />
            ))}
            {found.length > 0 && (
              <p className="muted">
                To look under any key of the metadata, name it, as in <code>project: apollo</code>
              </p>
            )}
            {found.length === 0 && (
              <Card>
                <Empty title="Nothing was found">
                  Try a part of an account’s or a product’s name; a whole id, serial number, batch or invoice
                  number; or metadata, as in <code>project: apollo</code>
                </Empty>
              </Card>
            )}
          </div>
        )}
      </Loaded>
    </>
  );
}

function Hits({ source: { title, find }, first }: { source: Source; first: Page<Hit> }): ReactNode {
  const pages = usePages<Page<Hit>>(null, (ask, cursor) =>
    cursor ? find(ask, cursor) : Promise.resolve(first),
  );
  return (
    <Card title={title}>
      <Loaded from={pages}>
        {({ items }) => (
          <ul className="items">
            {items.map(({ figure, ...hit }, index) => (
              <li key={index}>
                <Titled {...hit} />
                <span>{figure}</span>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <Pager label={title} paging={pages} />
    </Card>
  );
}
