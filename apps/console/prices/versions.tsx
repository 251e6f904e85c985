import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { ComponentVersionView, ComponentView } from '../api/views';
import { Badge, Card } from '../ui/layout';
import { type Column, PagedTable, Titled } from '../ui/table';
import { instantText } from '../ui/time';

export function partsText({ calculator, children }: ComponentVersionView): string {
  return children ? children.join(' + ') : `Priced by ${calculator ?? ''}`;
}

function validityText({ validity: { from, to } }: ComponentVersionView): string {
  if (from && to) return `${instantText(from)} – ${instantText(to)}`;
  if (from) return `From ${instantText(from)}`;
  return to ? `Until ${instantText(to)}` : 'Always';
}

export function Versions({ component: { name, versionInForce } }: { component: ComponentView }): ReactNode {
  const versions = useList('listComponentVersions', {
    name,
    newestFirst: true,
    limit: 10,
  });
  const columns: Column<ComponentVersionView>[] = [
    {
      title: 'Version',
      cell: ({ version }) => (
        <span className="actions">
          {version} {version === versionInForce && <Badge tone="good">In force</Badge>}
        </span>
      ),
    },
    {
      title: 'Definition',
      cell: (version) => (
        <Titled
          title={partsText(version)}
          note={version.applicability && `Only if ${JSON.stringify(version.applicability)}`}
        />
      ),
    },
    { title: 'Valid', cell: (version) => <span className="muted">{validityText(version)}</span> },
  ];
  return (
    <Card title="Versions">
      <PagedTable label="Versions" columns={columns} pages={versions} empty={null} />
    </Card>
  );
}
