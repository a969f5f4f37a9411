import { AIPError } from '../../../protocol/errors.ts';
import type { InvokeResult } from '../../../protocol/invoke.ts';
import { NETWORK_OPERATIONS } from '../../app/doctor/operations.ts';
import { resultOf } from '../../core/invocations/records.ts';
import { BUTTON_OPERATIONS } from '../../features/buttons/operations.ts';
import { PUSH_OPERATIONS } from '../../features/push/feature.ts';
import { PORTABLE_OPERATIONS } from '../../features/transfer/feature.ts';
import { AGENT_OPERATIONS } from './agents.ts';
import { AUDIT_OPERATIONS } from './audit.ts';
import { BLOCK_OPERATIONS } from './blocks.ts';
import { CONTEXT_OPERATIONS } from './context.ts';
import { DEVICE_OPERATIONS } from './devices.ts';
import { INVOCATION_OPERATIONS } from './invocations.ts';
import { KEY_OPERATIONS } from './keys.ts';
import { MESH_OPERATIONS } from './mesh.ts';
import type { Call, Operation } from './operation.ts';
import { PEOPLE_OPERATIONS } from './people.ts';
import { permissionsOperation } from './permissions.ts';
import { SESSION_OPERATIONS } from './sessions.ts';

const PRODUCT_OPERATIONS = [
  ...INVOCATION_OPERATIONS,
  ...SESSION_OPERATIONS,
  ...BLOCK_OPERATIONS,
  ...PORTABLE_OPERATIONS,
  ...CONTEXT_OPERATIONS,
  ...AGENT_OPERATIONS,
  ...MESH_OPERATIONS,
  ...PEOPLE_OPERATIONS,
  ...DEVICE_OPERATIONS,
  ...BUTTON_OPERATIONS,
  ...KEY_OPERATIONS,
  ...AUDIT_OPERATIONS,
  ...PUSH_OPERATIONS,
  ...NETWORK_OPERATIONS,
];

export const OPERATIONS: Operation[] = [...PRODUCT_OPERATIONS, permissionsOperation(PRODUCT_OPERATIONS)];

export function requireOperation(name: string): Operation {
  const operation = OPERATIONS.find((each) => each.name === name);
  if (!operation) throw new AIPError('not_found', `There is no operation ${name}.`);
  return operation;
}

/** For a face that streams nothing. A caller that hangs up cancels nothing: the reply is still stored in its session. */
export async function invokeAndWait(request: object, call: Call): Promise<InvokeResult> {
  const outcome = await requireOperation('invoke').perform(request, call);
  if (!('reply' in outcome)) throw new Error('invoke gave no reply');
  return resultOf(outcome.reply);
}
