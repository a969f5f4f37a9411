import { nothing } from '../../../protocol/fields.ts';
import { describeNetwork } from '../../gateway/listeners/describe.ts';
import { operation } from '../../gateway/operations/operation.ts';

export const NETWORK_OPERATIONS = [
  operation('network', { needs: 'admin', input: nothing }, async (_, call) => ({ data: describeNetwork(call) })),

  operation('checkup', { needs: 'admin', input: nothing }, async (_, call) => ({
    data: await (await import('./checkup.ts')).checkRunningHub(call),
  })),
];
