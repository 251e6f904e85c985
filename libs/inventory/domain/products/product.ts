import {
  decimalKey,
  fitsLimits,
  formatDecimal,
  ok,
  own,
  parseDate,
  parseDecimal,
  type Quantity,
  quoted,
  refuse,
  type Result,
  type Scalar,
} from '@daybook/kernel';
import type {
  FeatureDefinition,
  FeatureType,
  InstanceFacts,
  Product,
  ResourceKind,
  SerialFormat,
  TrackingStrategy,
  ProductLabels,
} from '../facts';
import { inSteps } from '../amounts';

const STRATEGIES: Record<TrackingStrategy, { serial: boolean; batch: boolean; kind: ResourceKind }> = {
  SERIAL_NUMBER: { serial: true, batch: false, kind: 'INDIVIDUAL' },
  SERIAL_AND_BATCH: { serial: true, batch: true, kind: 'INDIVIDUAL' },
  BATCH: { serial: false, batch: true, kind: 'POOL' },
  QUANTITY: { serial: false, batch: false, kind: 'POOL' },
  TEMPORAL: { serial: false, batch: false, kind: 'TEMPORAL' },
};

const SERIALS: Record<SerialFormat, { pattern: RegExp; shape: string }> = {
  TEXT: { pattern: /./su, shape: 'text' },
  IMEI: { pattern: /^\d{15}$/, shape: 'an IMEI, which is 15 digits' },
  VIN: {
    pattern: /^[A-HJ-NPR-Z\d]{17}$/i,
    shape: 'a VIN, which is 17 letters and digits other than I, O and Q',
  },
};

const FEATURE_CHECKS: Record<FeatureType, (value: Scalar) => boolean> = {
  TEXT: (value) => typeof value === 'string',
  NUMBER: (value) => parseDecimal(value).ok,
  BOOLEAN: (value) => typeof value === 'boolean',
  DATE: (value) => parseDate(value).ok,
};

export function isSerialised({ trackingStrategy }: Pick<Product, 'trackingStrategy'>): boolean {
  return STRATEGIES[trackingStrategy].serial;
}

export function isTemporal({ trackingStrategy }: Product): boolean {
  return trackingStrategy === 'TEMPORAL';
}

export function defaultKindOf({ trackingStrategy }: Product): ResourceKind {
  return STRATEGIES[trackingStrategy].kind;
}

export function hasFormat(format: SerialFormat, serialNumber: string): boolean {
  return SERIALS[format].pattern.test(serialNumber);
}

export function isOfType(type: FeatureType, value: Scalar): boolean {
  return FEATURE_CHECKS[type](value);
}

/** A caller's quantity, if there is one, in the product's unit. */
export function amountOf(
  { unit, units = {} }: Product,
  quantity: Quantity | undefined,
): Result<string | undefined> {
  if (!quantity) return ok(undefined);
  const packSize = quantity.unit === null ? undefined : own(units, quantity.unit);
  if (packSize === undefined) return quantity.amountIn(unit).map(formatDecimal);
  const amount = quantity.amount.times(packSize);
  return fitsLimits(amount)
    ? ok(formatDecimal(amount))
    : refuse('UNIT_MISMATCH', `${quantity.toString()} has too many digits when counted in ${unit}.`);
}

export function checkStep(
  { productId, step, unit }: Product,
  amount: string | undefined,
  code: 'INVALID_INSTANCE' | 'INVALID_LOCK',
): Result<undefined> {
  return amount === undefined || inSteps(amount, step) === amount
    ? ok()
    : refuse(
        code,
        `${quoted(productId)} is counted in steps of ${step ?? ''} ${unit}, and ${amount} is no multiple of that.`,
      );
}

export function relabelled(product: Product, labels: ProductLabels): Product {
  const { name = product.name, metadata = product.metadata, units = product.units } = labels;
  return { ...product, name, metadata, units };
}

export function checkInstance(product: Product, instance: InstanceFacts): Result<undefined> {
  const fault = trackingFaultOf(product, instance) ?? featuresFaultOf(product, instance);
  return fault === undefined
    ? checkStep(product, instance.quantity, 'INVALID_INSTANCE')
    : refuse('INVALID_INSTANCE', `An instance of ${quoted(product.productId)} ${fault}.`);
}

function trackingFaultOf(
  product: Product,
  { serialNumber, batchId, quantity, contents }: InstanceFacts,
): string | undefined {
  const { serial, batch } = STRATEGIES[product.trackingStrategy];
  const { pattern, shape } = SERIALS[product.serialFormat];
  if (serial && serialNumber === undefined) return 'needs a serialNumber';
  if (batch && batchId === undefined) return 'needs a batchId';
  if (serialNumber !== undefined && !pattern.test(serialNumber))
    return `needs as its serialNumber ${shape}, not ${quoted(serialNumber)}`;
  if (serial && quantity !== '1') return `has a quantity of 1, not ${quantity}`;
  if (contents && quantity !== '1') return `that is a package has a quantity of 1, not ${quantity}`;
  return undefined;
}

function featuresFaultOf(product: Product, { features = {} }: InstanceFacts): string | undefined {
  for (const [name, definition] of Object.entries(product.features)) {
    const fault = featureFaultOf(definition, own(features, name));
    if (fault !== undefined) return `needs the feature ${quoted(name)}${fault}`;
  }
  return undefined;
}

function featureFaultOf(
  { type, required, values }: FeatureDefinition,
  value: Scalar | undefined,
): string | undefined {
  if (value === undefined) return required ? '' : undefined;
  const shown = (one: Scalar): string => (typeof one === 'string' ? quoted(one) : String(one));
  if (!isOfType(type, value)) return ` to be of the type ${type}, not ${shown(value)}`;
  const isSame = (allowed: Scalar): boolean =>
    type === 'NUMBER' ? decimalKey(allowed) === decimalKey(value) : allowed === value;
  return !values || values.some(isSame)
    ? undefined
    : ` to be one of ${values.map(shown).join(', ')}, not ${shown(value)}`;
}
