// The shapes of the API's answers. Only types cross this line, so none of the server is bundled.
import type { HoldView } from '@daybook/inventory';

export type {
  AccountView,
  BalanceView,
  EntryView,
  TransactionView,
  TrialBalanceView,
} from '@daybook/accounting';
export type { EventView, Page } from '@daybook/contract';
export type { InstanceView, InventoryEntryView, LockView } from '@daybook/inventory';
export type { MoneyJson, QuantityJson } from '@daybook/kernel';
export type {
  Breakdown,
  CalculatorView,
  ComponentVersionView,
  ComponentView,
  Interpretation,
  ParameterInfo,
  ParameterKind,
  PriceView,
  SimulationView,
} from '@daybook/pricing';

export type BookingView = HoldView & { readonly slot: NonNullable<HoldView['slot']> };
