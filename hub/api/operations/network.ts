import { z } from 'zod';
import { describeNetwork } from '../../network/describe.ts';
import { operation } from '../operation.ts';

const nothing = z.object({});

export const NETWORK_OPERATIONS = [
  operation('network', { needs: 'admin', input: nothing }, async (_, call) => ({ data: describeNetwork(call) })),

  operation('checkup', { needs: 'admin', input: nothing }, async (_, call) => ({
    data: await (await import('../../doctor/checkup.ts')).checkRunningHub(call),
  })),
];
