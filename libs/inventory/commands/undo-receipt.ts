import { isSettled } from '@daybook/accounting';
import { defineCommand } from '@daybook/contract';
import { Money, present, quoted, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { movementFactsOf } from '../domain/movements/movement';
import { notReturnable } from '../domain/returns/returning';
import { checkUndoable } from '../domain/returns/undoing';
import { InstanceOrigin } from '../domain/streams';
import { InstanceMovementBody } from '../fields';
import { openInstance } from '../steps/open';
import { takeApart } from '../steps/packages';
import { type PostedView, postedView, postedViewSchema } from '../views/movement';

export class UndoReceipt extends defineCommand({
  name: 'UndoReceipt',
  summary: 'Remove an instance as though it had never come',
  route: 'POST /instances/{instanceId}/undo-receipt',
  scopes: ['inventory:write'],
  needs: ({ instanceId }) => [[InstanceOrigin, instanceId]],
  body: InstanceMovementBody,
  result: postedViewSchema,
}) {}

@CommandHandler(UndoReceipt)
export class UndoReceiptHandler implements ICommandHandler<UndoReceipt> {
  async execute({ body, session }: UndoReceipt): Promise<Result<PostedView>> {
    const { instanceId, appliesAt } = body;
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const undoable = checkUndoable(opened.value.entry, opened.value.instance, session.now);
    if (!undoable.ok) return undoable;
    const receipt = present(await session.load(InstanceOrigin, instanceId), 'the receipt');
    const { value, accountId, transactionId: undoes } = movementFactsOf(receipt).valuation ?? {};
    if (undoes !== undefined && (await isSettled(session, undoes)))
      return notReturnable(`The entry of the receipt of ${quoted(instanceId)} has been settled.`);
    const terms = { appliesAt, cost: value && Money.fromJSON(value), accountId, undoes };
    return (await takeApart(session, opened.value, 'RECEIPT_UNDONE', terms)).map(postedView);
  }
}
