import type {
  CalculatorDefinition,
  CalculatorTypeName,
  CalculatorView,
  ComponentVersionView,
  QuoteView,
} from '@daybook/pricing';
import { defineCollection } from '@daybook/read-store';
import { MetadataIndex } from '../runner/metadata-index';

export interface CalculatorDocument {
  /** The calculator's name. */
  readonly id: string;
  readonly position: number;
  readonly type: CalculatorTypeName;
  /** What the view of a later composite is built from. */
  readonly definition: CalculatorDefinition;
  readonly view: CalculatorView;
}

export const calculators = defineCollection<CalculatorDocument>(
  'calculators',
  { position: 'sequence', type: 'text' },
  [['position'], ['type', 'position']],
);

export interface ComponentDocument {
  /** The component's name. */
  readonly id: string;
  readonly position: number;
  readonly versionCount: number;
}

export const components = defineCollection<ComponentDocument>('components', { position: 'sequence' }, [
  ['position'],
]);

export interface ComponentVersionDocument {
  readonly id: string;
  readonly position: number;
  readonly name: string;
  readonly view: ComponentVersionView;
}

export const componentVersions = defineCollection<ComponentVersionDocument>(
  'component_versions',
  { position: 'sequence', name: 'text' },
  [['name', 'position']],
);

export interface QuoteDocument extends QuoteView {
  readonly position: number;
}

/** The price breakdowns that were quoted. */
export const quotes = defineCollection<QuoteDocument>('quotes', { position: 'sequence', component: 'text' }, [
  ['position'],
  ['component', 'position'],
]);

export const quoteMetadata = new MetadataIndex('quote_metadata');
