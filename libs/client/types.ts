// The client's types follow from the operations' definitions. Only types cross this line, so none of the server loads.
import type { CommandType, EventView, Input, Page, ProblemDetails, QueryType } from '@daybook/contract';
import type { DomainEvent, Result } from '@daybook/kernel';
import type { AccountingEvent } from '../accounting/domain/events';
import type * as accounting from '../accounting/operations';
import type * as audit from '../contract/audit';
import type { InventoryEvent, LocationCreated } from '../inventory/domain/events';
import type * as inventory from '../inventory/operations';
import type { OrdersEvent } from '../orders/domain/events';
import type * as orders from '../orders/operations';
import type { PricingEvent } from '../pricing/domain/events';
import type * as pricing from '../pricing/operations';
import type { ClientProblem } from './connection';

export type { AccessView, Page, ProblemCode, Scope } from '@daybook/contract';

type Exported = typeof accounting & typeof inventory & typeof pricing & typeof orders & typeof audit;

type NamesWith<Field extends string> = {
  [Name in keyof Exported]: Exported[Name] extends { readonly spec: Record<Field, unknown> } ? Name : never;
}[keyof Exported];

export type CommandName = NamesWith<'body'>;
export type QueryName = NamesWith<'params'>;

/** Every event that the log can hold. */
export type AnyEvent =
  | AccountingEvent
  | InventoryEvent
  | LocationCreated
  | PricingEvent
  | OrdersEvent
  | DomainEvent<'IdempotencyKeyUsed', Record<string, never>>;

/** An event as the API shows it. Checking its `type` narrows its `data`. */
export type LoggedEvent = AnyEvent & Omit<EventView, 'type' | 'data'>;

type Definition<Name extends keyof Exported> =
  Exported[Name] extends CommandType<infer Body, infer Value>
    ? { input: Input<Body>; value: Value }
    : Exported[Name] extends QueryType<infer Params, infer Value>
      ? { input: Input<Params>; value: Name extends 'ListEvents' ? Page<LoggedEvent> : Value }
      : never;

/** What an operation takes, such as `InputOf<'PlaceOrder'>`. */
export type InputOf<Name extends CommandName | QueryName> = Definition<Name>['input'];

/** What an operation answers, such as `ValueOf<'GetOrder'>`. */
export type ValueOf<Name extends CommandName | QueryName> = Definition<Name>['value'];

/** A value or a refusal, never a rejection, unless the caller's own signal ends it. */
export type Answer<Value> = Promise<Result<Value, ClientProblem>>;

export type BatchCommand<Name extends CommandName = CommandName> = Name extends unknown
  ? { readonly command: Name; readonly body: InputOf<Name>; readonly idempotencyKey?: string }
  : never;

export type CommandOutcome<Name extends CommandName> =
  | { readonly ok: true; readonly value: Name extends unknown ? ValueOf<Name> : never }
  | { readonly ok: false; readonly problem: ProblemDetails & ClientProblem };

export interface BatchOutcome<Names extends readonly CommandName[]> {
  readonly results: { readonly [At in keyof Names]: CommandOutcome<Names[At]> };
}
