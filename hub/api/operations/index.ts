import { AIPError } from '../../../protocol/errors.ts';
import type { Call, Operation, Outcome } from '../operation.ts';
import { AGENT_OPERATIONS } from './agents.ts';
import { BLOCK_OPERATIONS } from './blocks.ts';
import { DEVICE_OPERATIONS } from './devices.ts';
import { INVOCATION_OPERATIONS } from './invocations.ts';
import { KEY_OPERATIONS } from './keys.ts';
import { SESSION_OPERATIONS } from './sessions.ts';

export const OPERATIONS: Operation[] = [
  ...INVOCATION_OPERATIONS,
  ...SESSION_OPERATIONS,
  ...BLOCK_OPERATIONS,
  ...AGENT_OPERATIONS,
  ...DEVICE_OPERATIONS,
  ...KEY_OPERATIONS,
];

export async function perform(name: string, input: unknown, call: Call): Promise<Outcome> {
  const operation = OPERATIONS.find((each) => each.name === name);
  if (!operation) throw new AIPError('not_found', `There is no operation ${name}.`);
  return operation.perform(input, call);
}
