// Short names for the client's types.
import type { ValueOf } from '@daybook/client';

export type AccountView = ValueOf<'GetAccount'>;
export type EntryView = ValueOf<'GetEntry'>;
export type TransactionView = ValueOf<'GetTransaction'>;
export type FundsHoldView = ValueOf<'GetHold'>;
export type MoneyJson = AccountView['balance'];

export type ProductView = ValueOf<'GetInventoryEntry'>;
export type InstanceView = ValueOf<'GetInstance'>;
export type LockView = ValueOf<'GetLock'>;
export type QuantityJson = InstanceView['quantity'];

export type OrderView = ValueOf<'GetOrder'>;
export type InvoiceView = ValueOf<'GetInvoice'>;

export type CalculatorView = ValueOf<'GetCalculator'>;
export type ComponentView = ValueOf<'GetComponent'>;
export type Breakdown = ValueOf<'CalculateBreakdown'>;
export type Interpretation = CalculatorView['interpretation'];
export type ParameterInfo = CalculatorView['parameters'][number];
export type ParameterKind = ParameterInfo['kind'];

export type ItemOf<List extends { readonly items: readonly unknown[] }> = List['items'][number];
export type ComponentVersionView = ItemOf<ValueOf<'ListComponentVersions'>>;
type Blockade = ItemOf<ValueOf<'ListBookings'>>;
export type BookingView = Blockade & { readonly slot: NonNullable<Blockade['slot']> };
