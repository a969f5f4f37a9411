// The agents, and the mesh between them, as the SDK offers them.
import type { InvokeResult } from '../../protocol/invoke.ts';
import type { AgentApproval, AgentRecord, NewAgent } from '../../protocol/records/agents.ts';
import type { Delegation, TrustChange, TrustRecord } from '../../protocol/records/mesh.ts';
import type { PageRequest } from '../../protocol/records/pages.ts';
import type { Http } from './http.ts';
import { list } from './listing.ts';

/** `session` is where the answer is stored, given `context:write`. Repeating a task with the same `id` runs nothing. */
type Task = Delegation & { session?: string; id?: string };

export interface Agent extends AgentRecord {
  /** Delegates a task to another agent on this agent's behalf, within this agent's trust and permissions. */
  delegate(task: Task): Promise<InvokeResult>;
}

export function meshOn(http: Http) {
  return {
    delegate: (task: Task & { fromAgent: string }) => http.call<InvokeResult>('mesh.delegate', task),
    /** Returns the trust settings of every agent. For the owner only. */
    trust: () => http.call<TrustRecord[]>('mesh.trust'),
    /** Changes an agent's trust settings, leaving omitted fields unchanged. For the owner only. */
    configureTrust: (change: TrustChange) => http.call<TrustRecord>('mesh.configure', change),
  };
}

export function agentsOn(http: Http) {
  // The method is not enumerable, so that an agent still prints, compares and clones as plain data.
  const adapt = (agent: Agent): Agent =>
    Object.defineProperty(agent, 'delegate', {
      value: (task: Task) => meshOn(http).delegate({ ...task, fromAgent: agent.id }),
    });
  return {
    /** Replaces an agent of the same id. */
    add: (agent: NewAgent) => http.call<Agent>('agents.add', agent).then(adapt),
    get: (id: string) => http.call<Agent>('agents.get', { id }).then(adapt),
    list: (query?: PageRequest) => list<Agent>(http, 'agents.list', query, adapt),
    /** Approves a changed manifest, or sets the agent's permissions. */
    approve: (id: string, approval?: AgentApproval) =>
      http.call<Agent>('agents.approve', { ...approval, id }).then(adapt),
    remove: (id: string) => http.call<{ id: string }>('agents.remove', { id }),
  };
}
