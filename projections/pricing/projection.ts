import {
  buildCalculator,
  type CalculatorDefined,
  calculatorView,
  CatalogueEntry,
  type ComponentVersionDefined,
  componentVersionView,
  lookUp,
  type PricingEvent,
  pricingEvents,
  quoteView,
} from '@daybook/pricing';
import type { Documents } from '../runner/documents';
import type { Projection, Recorded } from '../runner/projection';
import { calculators, components, componentVersions, quoteMetadata, quotes } from './collections';

export const pricingProjection: Projection<PricingEvent> = {
  name: 'pricing',
  version: 2,
  events: pricingEvents,
  collections: [calculators, components, componentVersions, quotes, quoteMetadata.collection],

  async project(events, documents) {
    for (const event of events) await projectEvent(event, documents);
  },
};

async function projectEvent(event: Recorded<PricingEvent>, documents: Documents): Promise<void> {
  switch (event.type) {
    case 'CalculatorDefined':
      return addCalculator(event, documents);
    case 'ComponentVersionDefined':
      return addVersion(event, documents);
    case 'PriceQuoted': {
      const view = quoteView({ terms: event.data, transactionId: null }, event.recordedAt);
      quoteMetadata.set(documents, event.position, view.metadata);
      return documents.put(quotes, { ...view, position: event.position });
    }
    case 'QuotePosted':
      return documents.update(quotes, event.data.quoteId, () => ({
        transactionId: event.data.transactionId,
      }));
  }
}

async function addCalculator(
  { data: definition, position }: Recorded<CalculatorDefined>,
  documents: Documents,
): Promise<void> {
  const calculator = await lookUp(buildCalculator(definition), async (name) => ({
    ...CatalogueEntry.initial,
    calculator: (await documents.require(calculators, name)).definition,
  }));
  const { name: id, type } = definition;
  documents.put(calculators, { id, position, type, definition, view: calculatorView(calculator.orThrow()) });
}

async function addVersion(
  { data, position, recordedAt }: Recorded<ComponentVersionDefined>,
  documents: Documents,
): Promise<void> {
  const { name, version } = data;
  const view = componentVersionView(data, recordedAt);
  documents.put(componentVersions, { id: `${name}:${version}`, position, name, view });
  if (version === 1) documents.put(components, { id: name, position, versionCount: 1 });
  else await documents.update(components, name, () => ({ versionCount: version }));
}
