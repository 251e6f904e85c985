import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { CalculatorView, ComponentView } from '../api/views';
import { links } from '../shell/route';
import { countText, enumText } from '../ui/format';
import { Badge, Card, PageHeader } from '../ui/layout';
import { NoneYet } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { partsText } from './versions';

const COMPONENT_COLUMNS: Column<ComponentView>[] = [
  {
    title: 'Component',
    cell: ({ name, versions, versionInForce }) => {
      const inForce = versions.find(({ version }) => version === versionInForce);
      return <Titled title={name} href={links.component(name)} note={inForce && partsText(inForce)} />;
    },
  },
  {
    title: 'Parameters',
    only: 'wide',
    cell: ({ parameters }) => <code className="muted">{parameters.map(({ name }) => name).join(', ')}</code>,
  },
  {
    title: 'In force',
    numeric: true,
    cell: ({ versionInForce }) =>
      versionInForce === null ? (
        <Badge tone="warn">None</Badge>
      ) : (
        <Badge>Version {countText(versionInForce)}</Badge>
      ),
  },
];

const CALCULATOR_COLUMNS: Column<CalculatorView>[] = [
  {
    title: 'Calculator',
    cell: ({ name, description }) => <Titled title={name} href={links.calculator(name)} note={description} />,
  },
  {
    title: 'Gives',
    only: 'wide',
    cell: ({ interpretation }) => <span className="muted">{enumText(interpretation)} price</span>,
  },
  { title: 'Type', numeric: true, cell: ({ type }) => <Badge>{enumText(type)}</Badge> },
];

export function PricesPage(): ReactNode {
  const components = useList('listComponents', {});
  const calculators = useList('listCalculators', {});
  return (
    <>
      <PageHeader title="Prices">
        Open a component to see its breakdown, or a calculator to plot it.
      </PageHeader>
      <Card title="Components" note="Versioned prices, made of other prices">
        <PagedTable
          label="Components"
          columns={COMPONENT_COLUMNS}
          pages={components}
          empty={<NoneYet things="components" route="/components" />}
        />
      </Card>
      <Card title="Calculators" note="Price functions that never change">
        <PagedTable
          label="Calculators"
          columns={CALCULATOR_COLUMNS}
          pages={calculators}
          empty={<NoneYet things="calculators" route="/calculators" />}
        />
      </Card>
    </>
  );
}
