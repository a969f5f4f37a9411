// Checks of the settings that need no network, so that a mistake shows at startup and not at the first press.

import { AIPError, messageOf } from '../../../protocol/errors.ts';
import { TaskQueues } from '../../agents/dial-in/task-queues.ts';
import { ToolServers } from '../../agents/models/tool-servers.ts';
import { createAgentTypes } from '../../agents/types.ts';
import { credentialOf } from '../../base/http-client/credentials.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { type AgentTypes, checkAgent } from '../../core/agents/agent-type.ts';
import { DeviceTools } from '../../core/agents/device-tools.ts';

/** Creates agent types for validation only. They are attached to no hub, and start nothing. */
export function offlineAgentTypes(settings: Pick<Settings, 'toolServers'>, env: Environment): AgentTypes {
  const toolServers = new ToolServers({ settings, env });
  return createAgentTypes({ toolServers, deviceTools: new DeviceTools(), taskQueues: new TaskQueues() });
}

export function checkSettings(
  settings: Pick<Settings, 'agents' | 'toolServers' | 'speech' | 'search' | 'tracing'>,
  env: Environment,
): void {
  function checkSection(label: string, check: () => unknown): void {
    try {
      check();
    } catch (error) {
      throw new AIPError('bad_request', `${label}: ${messageOf(error)}`);
    }
  }
  const types = offlineAgentTypes(settings, env);
  for (const [id, agent] of Object.entries(settings.agents))
    checkSection(`The agent ${id}`, () => checkAgent(agent, { types, env }, (other) => settings.agents[other]));
  for (const stage of ['recognition', 'synthesis'] as const)
    checkSection(`Speech ${stage}`, () => credentialOf(settings.speech[stage], env));
  checkSection('Tracing', () => credentialOf(settings.tracing, env));
  checkSection('Search', () => credentialOf(settings.search, env));
  for (const [name, server] of Object.entries(settings.toolServers))
    checkSection(`The tool server ${name}`, () => credentialOf(server, env));
}
