// What can be found wrong with an agent's settings without reaching it. Better now than at the first press.

import { ASSISTANT } from '../../protocol/constants.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import type { AgentSettings } from '../../protocol/records/agents.ts';
import { credentialOf } from '../base/http-client/credentials.ts';
import type { Environment } from '../base/settings/layer.ts';
import type { Settings } from '../base/settings/schema.ts';
import { DEVICE } from '../core/agents/device-tools.ts';

export function checkAgent(
  agent: AgentSettings,
  { toolServers }: Pick<Settings, 'toolServers'>,
  env: Environment,
  settingsOf: (id: string) => AgentSettings | undefined,
): void {
  credentialOf(agent, env);
  for (const granted of ('tools' in agent && agent.tools) || []) {
    const [source = ''] = granted.split('/');
    if (source === ASSISTANT || source === DEVICE || Object.hasOwn(toolServers, source)) continue;
    if (settingsOf(source)?.type === 'anip') continue;
    throw new AIPError(
      'bad_request',
      `"tools" names ${source}, which is neither "${ASSISTANT}", "${DEVICE}", an anip agent, nor among the "toolServers" of the settings.`,
    );
  }
}

export function checkAgents(
  settings: Pick<Settings, 'agents' | 'toolServers' | 'speech' | 'search' | 'tracing'>,
  env: Environment,
): void {
  function within(what: string, check: () => unknown): void {
    try {
      check();
    } catch (error) {
      throw new AIPError('bad_request', `${what}: ${messageOf(error)}`);
    }
  }
  for (const [id, agent] of Object.entries(settings.agents))
    within(`The agent ${id}`, () => checkAgent(agent, settings, env, (other) => settings.agents[other]));
  for (const stage of ['recognition', 'synthesis'] as const)
    within(`Speech ${stage}`, () => credentialOf(settings.speech[stage], env));
  within('Tracing', () => credentialOf(settings.tracing, env));
  within('Search', () => credentialOf(settings.search, env));
  for (const [name, server] of Object.entries(settings.toolServers))
    within(`The tool server ${name}`, () => credentialOf(server, env));
}
