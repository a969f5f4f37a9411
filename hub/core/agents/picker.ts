import type { DiscoveredAgent, Discovery } from '../../../protocol/records/mesh.ts';
import type { Database } from '../../base/store/tables.ts';
import type { Caller } from '../access/grants.ts';
import type { RegisteredAgent } from './registered-agent.ts';

/** Chooses among agents, for the agent `auto` and for discovery. `hub/agents/auto` implements it. */
export interface AgentPicker {
  /**
   * Returns the one agent for a prompt or, if that is unclear, a few candidates for the person to choose from, the
   * likeliest first.
   */
  pick(
    db: Database,
    agents: RegisteredAgent[],
    request: { caller: Caller; prompt: string; session?: string; now: number },
  ): Promise<string[]>;
  /** The agents that the caller may see and that match, the best first. */
  discover(db: Database, agents: RegisteredAgent[], caller: Caller, wanted: Discovery): Promise<DiscoveredAgent[]>;
}

export type LoadAgentPicker = () => Promise<AgentPicker>;
