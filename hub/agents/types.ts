import type { AgentSettings, AgentType, SideEffect } from '../../protocol/records/agents.ts';
import type { AgentHost, ConnectedAgent } from '../core/agents/agent.ts';
import { assistant } from './assistant/assistant.ts';
import { CAPABILITIES } from './assistant/capabilities.ts';
import { echo } from './echo.ts';

interface TypeTraits {
  capabilities: string[];
  sideEffect: SideEffect;
  /** It has no effect but in its conclusion or after `beginEffect`, so until then it can be run again. */
  marksEffects?: boolean;
}

const MODEL: TypeTraits = { capabilities: ['chat', 'streaming', 'tools'], sideEffect: 'write' };

export const TRAITS: Record<AgentType, TypeTraits> = {
  assistant: { capabilities: CAPABILITIES.map(({ id }) => id), sideEffect: 'transactional', marksEffects: true },
  echo: { capabilities: ['echo'], sideEffect: 'write' },
  openai: MODEL,
  anthropic: MODEL,
  aip: { capabilities: ['chat'], sideEffect: 'write' },
  'home-assistant': { capabilities: ['chat', 'home_control'], sideEffect: 'write' },
  anip: { capabilities: [], sideEffect: 'write', marksEffects: true },
  ainp: { capabilities: [], sideEffect: 'write', marksEffects: true },
  aop: { capabilities: [], sideEffect: 'write' },
  'dial-in': { capabilities: ['chat', 'streaming'], sideEffect: 'write' },
};

/** Gets in touch with an agent, without yet asking it to do anything. An adapter is loaded when it is first needed. */
export async function contact(
  id: string,
  settings: AgentSettings,
  host: AgentHost,
  signal: AbortSignal,
): Promise<ConnectedAgent> {
  switch (settings.type) {
    case 'assistant':
      return { run: assistant(host) };
    case 'echo':
      return { run: echo };
    case 'openai':
    case 'anthropic':
      return (await import('./models/model.ts')).contactModel(settings, host, signal);
    case 'aip':
      return (await import('./aip.ts')).contactAip(settings, host, signal);
    case 'home-assistant':
      return { run: (await import('./home-assistant.ts')).homeAssistant(id, settings, host) };
    case 'anip':
      return (await import('./anip/anip.ts')).contactAnip(id, settings, host, signal);
    case 'ainp':
      return (await import('./ainp.ts')).contactAinp(id, settings, host, signal);
    case 'aop':
      return (await import('./aop/aop.ts')).contactAop(settings, host, signal);
    case 'dial-in':
      return host.taskQueues.of(settings.device).connect(signal);
  }
}
