import { schema, type Shown } from '@daybook/contract';
import { MOVEMENT_TYPES, type Valuation } from '../domain/facts';

const { text, decimal, money, quantity, nullable } = schema;

export const postedViewSchema = schema.object('PostedView', {
  /** Null if the movement was worth nothing. */
  transactionId: nullable(text),
});
export type PostedView = Shown<typeof postedViewSchema>;

export function postedView({ valuation }: { readonly valuation?: Valuation }): PostedView {
  return { transactionId: valuation?.transactionId ?? null };
}

export const movementViewSchema = schema.object('MovementView', {
  /** Of its event in the log. */
  position: schema.integer,
  type: schema.oneOf(MOVEMENT_TYPES),
  productId: text,
  location: nullable(text),
  /** Signed, in the product's unit. */
  quantity: decimal,
  value: nullable(money),
  transactionId: nullable(text),
  appliesAt: schema.instant,
});
export type MovementView = Shown<typeof movementViewSchema>;

export const locationViewSchema = schema.object('LocationView', { id: text, name: text });
export type LocationView = Shown<typeof locationViewSchema>;

export const stockLevelViewSchema = schema.object('StockLevelView', {
  productId: text,
  location: nullable(text),
  onHand: quantity,
  held: quantity,
  /** Mapped, and neither held nor expired. Capacities are left aside. */
  available: quantity,
});
export type StockLevelView = Shown<typeof stockLevelViewSchema>;

export const layerViewSchema = schema.object('LayerView', {
  /** Only under `SPECIFIC`. */
  instanceId: nullable(text),
  quantity: decimal,
  value: money,
});
export type LayerView = Shown<typeof layerViewSchema>;

export const stockReportSchema = schema.object('StockReport', {
  items: schema.list(
    schema.shape({ productId: text, quantity: decimal, unit: text, value: nullable(money) }),
  ),
  next: nullable(text),
  /** For each stock account, the value of all its products. */
  totals: schema.list(schema.shape({ accountId: text, value: money })),
  /** Those that the products of these stock accounts debit for what is sold. */
  costOfGoodsAccountIds: schema.list(text),
});
export type StockReport = Shown<typeof stockReportSchema>;
