import { z } from 'zod';
import { AIPError } from '../../../protocol/errors.ts';
import { byId, streamId } from '../../../protocol/fields.ts';
import { invocationFilter, invokeRequest } from '../../../protocol/invoke.ts';
import { randomId } from '../../../protocol/random.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import { usageRequest } from '../../../protocol/records/usage.ts';
import type { Store } from '../../base/store/store.ts';
import { callerNames, requireCaller } from '../../core/access/callers.ts';
import { isOwner } from '../../core/access/grants.ts';
import type { Invocations } from '../../core/invocations/invocations.ts';
import { findById, findByRequest, listInvocations } from '../../core/invocations/records.ts';
import type { Usage } from '../../core/invocations/usage.ts';
import { type Call, mapPage, type Operation, operation } from './operation.ts';

const EXCERPT_CHARS = 200;
const DEFAULT_USAGE_DAYS = 7;

/** The page limit is lower than usual, because each row is read with its whole reply. */
const invocationList = invocationFilter.extend({ ...pageRequest.shape, limit: z.int().min(1).max(100).optional() });

interface InvocationOperationsOptions {
  store: Store;
  invocations: Invocations;
  usage: Usage;
}

export function invocationOperations({ store, invocations, usage }: InvocationOperationsOptions): Operation[] {
  /**
   * Finds an invocation by the caller's request id or the hub's id. Only the owner may see other callers' invocations.
   */
  async function requireVisibleInvocation(id: string, { caller }: Call) {
    const row = (await findByRequest(store.read, caller.id, id)) ?? (await findById(store.read, id));
    if (row && (row.caller_id === caller.id || isOwner(caller))) return row;
    throw new AIPError('not_found', `There is no invocation ${id}.`);
  }

  async function describe(id: string, call: Call) {
    const row = await requireVisibleInvocation(id, call);
    return { ...invocations.describe(row), callerName: (await requireCaller(store.read, row.caller_id)).name };
  }

  return [
    operation(
      'invoke',
      { needs: 'invoke', input: invokeRequest.extend({ id: streamId.optional() }) },
      async ({ id = randomId('req'), ...request }, { caller, onLink }) => ({
        reply: await invocations.accept({ callerId: caller.id, requestId: id, request, onLink, owed: false }),
      }),
    ),

    operation('invocations.list', { needs: 'admin', input: invocationList }, async (query) => {
      const page = await listInvocations(store.read, query);
      const nameOf = await callerNames(
        store.read,
        page.data.map((row) => row.caller_id),
      );
      return mapPage(page, (row) => {
        const { output, ...record } = invocations.describe(row);
        return {
          ...record,
          callerName: nameOf.get(row.caller_id),
          output: output?.slice(0, EXCERPT_CHARS).toWellFormed(),
        };
      });
    }),

    operation('usage', { needs: 'admin', input: usageRequest }, async ({ days = DEFAULT_USAGE_DAYS }) => ({
      data: await usage.report(days),
    })),

    operation('invocations.get', { needs: 'invoke', input: byId }, async ({ id }, call) => ({
      data: await describe(id, call),
    })),

    operation('invocations.cancel', { needs: 'invoke', input: byId }, async ({ id }, call) => {
      await invocations.cancel((await requireVisibleInvocation(id, call)).id);
      return { data: await describe(id, call) };
    }),
  ];
}
