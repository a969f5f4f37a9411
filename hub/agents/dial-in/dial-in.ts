import { HOUR_MS } from '../../../protocol/constants.ts';
import { parse } from '../../../protocol/parse.ts';
import type { AgentSettings } from '../../../protocol/records/agents.ts';
import { type DialInManifest, dialInManifest } from '../../../protocol/tasks.ts';
import type { AgentType } from '../../core/agents/agent-type.ts';
import type { TaskQueues } from './task-queues.ts';

const DEFAULT_TIMEOUT_MS = HOUR_MS;

/** Agents that run on another computer and connect to the hub, over a link. */
export function dialInType(taskQueues: TaskQueues): AgentType<AgentSettings<'dial-in'>> {
  return {
    adapter: () => ({ connect: ({ settings }, _, signal) => taskQueues.of(settings.device).connect(signal) }),
    capabilities: ['chat', 'streaming'],
    inbound: {
      deviceOf: ({ device }) => device,
      isOnline: ({ device }) => taskQueues.of(device).isOnline,
      settingsFor: (device, manifest) => dialInSettings(device, parse(dialInManifest, manifest)),
    },
  };
}

export function dialInSettings(
  device: string,
  { description, sideEffect, timeoutMs = DEFAULT_TIMEOUT_MS }: DialInManifest,
): AgentSettings {
  return { type: 'dial-in', device, description, sideEffect, timeoutMs };
}
