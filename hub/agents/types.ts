import type { Clock } from '../../protocol/clock.ts';
import type { AgentSettings, AgentType, SideEffect } from '../../protocol/records/agents.ts';
import type { Environment } from '../settings/layer.ts';
import type { Agent } from './agent.ts';
import { assistant } from './assistant/assistant.ts';
import { CAPABILITIES } from './assistant/capabilities.ts';
import { credentialOf } from './credentials.ts';
import { echo } from './echo.ts';

/** What the hub lends to adapters. The agents behind them see none of it. */
export interface Surroundings {
  clock: Clock;
  env: Environment;
  timeZone?: string;
}

interface TypeTraits {
  capabilities: string[];
  sideEffect: SideEffect;
  /** Its only effects are those of its conclusion, so a run that a crash cut off has done nothing. */
  atomic?: boolean;
}

export const TRAITS: Record<AgentType, TypeTraits> = {
  assistant: { capabilities: CAPABILITIES.map(({ id }) => id), sideEffect: 'transactional', atomic: true },
  echo: { capabilities: ['echo'], sideEffect: 'write' },
  openai: { capabilities: ['chat', 'streaming'], sideEffect: 'write' },
};

/** An adapter that needs a library is loaded when its agent first runs. */
export async function adapterFor(settings: AgentSettings, { clock, env, timeZone }: Surroundings): Promise<Agent> {
  switch (settings.type) {
    case 'assistant':
      return assistant({ clock, timeZone });
    case 'echo':
      return echo;
    case 'openai':
      return (await import('./openai.ts')).openai({ ...settings, apiKey: credentialOf(settings, env) });
  }
}
