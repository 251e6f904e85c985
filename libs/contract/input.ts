import type {
  Condition,
  Decimal,
  DecimalInput,
  Instant,
  InstantInput,
  Money,
  MoneyInput,
  Quantity,
  QuantityInput,
  Validity,
} from '@daybook/kernel';

declare const GIVEN: unique symbol;

/** Marks a value whose rule takes more, or says more, than `Input` can tell from the parsed type. */
export interface GivenAs<Given> {
  /** Never set: it carries the type. */
  readonly [GIVEN]?: Given;
}

/** What a caller in code may pass for a DTO: the JSON that the API takes, or the kernel's values. */
export type Input<T> = T extends unknown
  ? typeof GIVEN extends keyof T
    ? Exclude<T[typeof GIVEN], undefined>
    : PlainInput<T>
  : never;

type PlainInput<T> = T extends Instant
  ? InstantInput
  : T extends Decimal
    ? DecimalInput
    : T extends Money
      ? MoneyInput
      : T extends Quantity
        ? QuantityInput
        : T extends Condition
          ? Condition
          : T extends readonly (infer Item)[]
            ? readonly Input<Item>[]
            : T extends object
              ? Validity extends T
                ? keyof T extends keyof Validity
                  ? Partial<InputFields<T>>
                  : InputFields<T>
                : InputFields<T>
              : T;

type InputFields<T> = {
  readonly [Key in keyof T]: Input<T[Key]> | (undefined extends T[Key] ? null : never);
};
