import type { Condition, DomainEvent, Instant, JsonObject, MoneyJson, Validity } from '@daybook/kernel';
import type { Fields } from './calculators/fields';
import type { CalculatorTypeName } from './calculators/types';
import type { Interpretation } from './interpretation';

export * from './interpretation';

export interface CalculatorDefinition {
  readonly calculatorId: string;
  readonly name: string;
  readonly type: CalculatorTypeName;
  readonly interpretation: Interpretation;
  /** Of its quantity. Left out unless it states one itself. */
  readonly unit?: string;
  /** Every field of its type, with the defaults filled in. */
  readonly fields: Fields;
}

/** An amount worked out from the totals of a child's siblings. */
export type Dependency =
  | { readonly valueOf: string }
  | { readonly sumOf: readonly string[] }
  | { readonly differenceOf: readonly string[] }
  | { readonly productOf: string; readonly factor: string };

export interface SimpleParts {
  readonly calculator: string;
  /** From the caller's name to the calculator's. */
  readonly parameterMappings: Readonly<Record<string, string>>;
}

export interface CompositeParts {
  readonly children: readonly string[];
  /** By child, then by the parameter that it is given. */
  readonly dependencies: Readonly<Record<string, Readonly<Record<string, Dependency>>>>;
}

export type ComponentDefinition<Applicability = Condition> = (SimpleParts | CompositeParts) & {
  readonly name: string;
  readonly version: number;
  readonly validity: Validity;
  readonly applicability: Applicability | null;
};

/** A price, line by line. Each amount is the sum of its children's. */
export interface Breakdown {
  readonly name: string;
  /** Null for a child that names a calculator. */
  readonly version: number | null;
  readonly applicable: boolean;
  /** Null where nothing tells the currency. */
  readonly amount: MoneyJson | null;
  readonly children: readonly Breakdown[];
}

export interface QuoteTerms {
  readonly quoteId: string;
  readonly component: string;
  readonly parameters: JsonObject;
  readonly at: Instant;
  readonly expiresAt: Instant | null;
  readonly breakdown: Breakdown;
  readonly metadata: JsonObject;
}

export type CalculatorDefined = DomainEvent<'CalculatorDefined', CalculatorDefinition>;
export type ComponentVersionDefined = DomainEvent<'ComponentVersionDefined', ComponentDefinition>;
export type PriceQuoted = DomainEvent<'PriceQuoted', QuoteTerms>;
export type QuotePosted = DomainEvent<
  'QuotePosted',
  { readonly quoteId: string; readonly transactionId: string }
>;

export type PricingEvent = CalculatorDefined | ComponentVersionDefined | PriceQuoted | QuotePosted;
