import { type ReactNode, useState } from 'react';
import { currenciesOf } from '../api/names';
import { useLoad } from '../api/use-load';
import type { AccountView } from '../api/views';
import { CommandForm } from '../forms/command-form';
import { Action } from '../forms/dialog';
import { type Blame, concerns } from '../forms/faults';
import { AccountInput, AppliesAtInput, ChoiceInput, DecimalInput, TextInput } from '../forms/fields';
import { useForm } from '../forms/form';
import { links } from '../shell/route';
import { negated, sumOf } from '../ui/exact';
import { decimalText, isNegative, isZero, unsigned } from '../ui/format';
import { Icon } from '../ui/icon';
import { Badge } from '../ui/layout';

const SIDES = [
  ['DEBIT', 'Debit'],
  ['CREDIT', 'Credit'],
] as const;
const MOST_ROWS = 50;
const DECIMAL = /^\d+(\.\d+)?$/;

export function PostAction({ account }: { account?: AccountView }): ReactNode {
  return (
    <Action title="Post a transaction" icon="plus" look="primary" scopes={['accounting:write']}>
      <PostForm account={account} />
    </Action>
  );
}

function PostForm({ account }: { account: AccountView | undefined }): ReactNode {
  const { data: currencies = [] } = useLoad(null, currenciesOf);
  const form = useForm({
    type: 'journal',
    currency: account?.currency ?? currencies[0] ?? '',
    'row0.accountId': account?.id ?? '',
    'row1.type': 'CREDIT',
  });
  const [count, setCount] = useState(2);
  const [currency, description] = [form.text('currency'), form.given('description')];
  const rows = Array.from({ length: count }, (_, index) => ({
    row: `row${index}`,
    accountId: form.text(`row${index}.accountId`),
    type: form.text(`row${index}.type`) === 'CREDIT' ? ('CREDIT' as const) : ('DEBIT' as const),
    amount: form.decimal(`row${index}.amount`) ?? '',
  }));
  const filled = rows.filter(({ accountId, amount }) => accountId !== '' || amount !== '');
  const surplus = sumOf(
    filled
      .filter(({ amount }) => DECIMAL.test(amount))
      .map(({ type, amount }) => (type === 'DEBIT' ? amount : negated(amount))),
  );

  const blame: Blame = (problem, path) => {
    if (path?.endsWith('.currency')) return 'currency';
    if (path?.startsWith('metadata')) return 'description';
    if (path !== undefined)
      return path.replace(/^entries\[(\d+)\]/, (_, index: string) => filled[Number(index)]?.row ?? '');
    if (problem.code === 'UNBALANCED') return `${filled.at(-1)?.row ?? ''}.amount`;
    const faulty = filled.find(({ accountId }) => concerns(problem, accountId));
    const isOfAmount = problem.code === 'BALANCE_LIMIT_EXCEEDED' || problem.code === 'INVALID_AMOUNT';
    return faulty && `${faulty.row}.${isOfAmount ? 'amount' : 'accountId'}`;
  };

  return (
    <CommandForm
      form={form}
      title="Post a transaction"
      submit="Post"
      blame={blame}
      send={(client, options) =>
        client.postTransaction(
          {
            type: form.text('type'),
            appliesAt: form.instant('appliesAt'),
            metadata: description === undefined ? undefined : { description },
            entries: filled.map(({ accountId, type, amount }) => ({
              accountId,
              type,
              amount: { amount, currency },
            })),
          },
          options,
        )
      }
      done={({ id }) => (
        <>
          Posted. <a href={links.transaction(id)}>Open the transaction</a>
        </>
      )}
    >
      <TextInput form={form} name="description" label="Description" />
      <AppliesAtInput form={form} />
      <TextInput form={form} name="type" label="Type" required />
      <ChoiceInput
        form={form}
        name="currency"
        label="Currency"
        required
        options={[...new Set([currency, ...currencies])].map((one) => [one, one])}
      />
      {rows.map(({ row }, index) => (
        <div key={row} className="entry-row wide" role="group" aria-label={`Entry ${index + 1}`}>
          <AccountInput
            form={form}
            name={`${row}.accountId`}
            label="Account"
            currency={currency || undefined}
            required={index === 0}
          />
          <ChoiceInput form={form} name={`${row}.type`} label="Side" options={SIDES} />
          <DecimalInput form={form} name={`${row}.amount`} label="Amount" required={index === 0} />
        </div>
      ))}
      <div className="entries-end wide">
        <button
          type="button"
          className="button small"
          disabled={count >= MOST_ROWS}
          onClick={() => setCount(count + 1)}
        >
          <Icon name="plus" />
          Add an entry
        </button>
        {filled.some(({ amount }) => amount !== '') && (
          <Badge tone={isZero(surplus) ? 'good' : 'warn'}>
            {isZero(surplus)
              ? 'Balanced'
              : `${isNegative(surplus) ? 'Credits' : 'Debits'} ahead by ${decimalText(unsigned(surplus))}`}
          </Badge>
        )}
      </div>
    </CommandForm>
  );
}
