import { AIPError } from '../../../protocol/errors.ts';
import { byId, streamId } from '../../../protocol/fields.ts';
import { invokeRequest } from '../../../protocol/invoke.ts';
import { randomId } from '../../../protocol/random.ts';
import { isOwner } from '../../access/grants.ts';
import { describeInvocation, findById, findByRequest } from '../../invocations/records.ts';
import { type Call, operation } from '../operation.ts';

/** Takes the hub's id for an invocation, or the caller's own. Only the owner may see those of others. */
async function reachInvocation(id: string, { store, caller }: Call) {
  const row = (await findByRequest(store.read, caller.id, id)) ?? (await findById(store.read, id));
  if (row && (row.caller_id === caller.id || isOwner(caller))) return row;
  throw new AIPError('not_found', `There is no invocation ${id}.`);
}

export const INVOCATION_OPERATIONS = [
  operation(
    'invoke',
    { needs: 'invoke', input: invokeRequest.extend({ id: streamId.optional() }) },
    async ({ id = randomId('req'), ...request }, { invocations, caller, onLink }) => ({
      reply: await invocations.accept({ callerId: caller.id, requestId: id, request, onLink, owed: false }),
    }),
  ),

  operation('invocations.get', { needs: 'invoke', input: byId }, async ({ id }, call) => ({
    data: describeInvocation(await reachInvocation(id, call)),
  })),

  operation('invocations.cancel', { needs: 'invoke', input: byId }, async ({ id }, call) => {
    await call.invocations.cancel((await reachInvocation(id, call)).id);
    return { data: describeInvocation(await reachInvocation(id, call)) };
  }),
];
