import { nothing } from '../../../protocol/fields.ts';
import { describeNetwork } from '../../network/describe.ts';
import { operation } from '../operation.ts';

export const NETWORK_OPERATIONS = [
  operation('network', { needs: 'admin', input: nothing }, async (_, call) => ({ data: describeNetwork(call) })),

  operation('checkup', { needs: 'admin', input: nothing }, async (_, call) => ({
    data: await (await import('../../doctor/checkup.ts')).checkRunningHub(call),
  })),
];
