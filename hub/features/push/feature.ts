import { nothing } from '../../../protocol/fields.ts';
import { pushSubscription } from '../../../protocol/records/push.ts';
import { operation } from '../../gateway/operations/operation.ts';

export const PUSH_OPERATIONS = [
  operation('push.key', { needs: 'nothing', input: nothing }, async (_, { push }) => ({
    data: { publicKey: await push.publicKey() },
  })),

  operation('push.subscribe', { needs: 'nothing', input: pushSubscription }, async (target, { push, caller }) => {
    await push.subscribe(caller.id, target);
    return { data: { subscribed: true } };
  }),

  operation('push.unsubscribe', { needs: 'nothing', input: nothing }, async (_, { push, store, caller }) => {
    await store.write((tx) => push.forget(tx, caller.id));
    return { data: { subscribed: false } };
  }),
];
