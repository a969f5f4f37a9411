import { nothing } from '../../../protocol/fields.ts';
import { type Operation, operation } from '../../gateway/operations/operation.ts';
import type { CheckupOptions } from './checkup.ts';

/** The operations that describe the whole hub, its features included. */
export function diagnosisOperations(options: CheckupOptions): Operation[] {
  return [
    operation('network', { needs: 'admin', input: nothing }, async () => ({ data: options.network() })),

    operation('checkup', { needs: 'admin', input: nothing }, async () => ({
      data: await (await import('./checkup.ts')).checkRunningHub(options),
    })),
  ];
}
