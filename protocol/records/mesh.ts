// Agent discovery, trust and delegation.
import { z } from 'zod';
import { EVERYTHING } from '../constants.ts';
import { agentId, line, reference, references, tags } from '../fields.ts';
import { invokeRequest } from '../invoke.ts';
import type { AgentRecord } from './agents.ts';

const MAX_DELEGATION_DEPTH = 8;

const agents = z.array(z.union([z.literal(EVERYTHING), agentId], 'must be the id of an agent, or "*"')).max(256);

export const trust = z.object({
  canDelegateTo: agents,
  canReceiveFrom: agents,
  /** How long a chain of delegations may grow below this agent. */
  maxDelegationDepth: z.int().min(0).max(MAX_DELEGATION_DEPTH),
  delegationsPerMinute: z.int().min(1).max(10_000),
  /**
   * Who can discover the agent: every caller, callers that may use it, or nobody. `auto` never picks a hidden agent.
   */
  visibility: z.enum(['public', 'granted', 'hidden']),
});

export const trustChange = trust.partial().extend({ agent: reference });

export const discovery = z.object({ domain: line(64).optional(), capabilitiesRequired: tags.optional() });

export const delegation = invokeRequest.pick({ prompt: true, capability: true, parameters: true }).extend({
  toAgent: reference,
  /** The only blocks that the delegate is shown. */
  contextBlocks: references.optional(),
  permissions: z
    .object({
      /** Narrows `contextBlocks` further. */
      'context:read': z.union([z.boolean(), references], 'must be true, false, or ids of blocks').optional(),
      /** Whether the delegate's answer is stored in the session. By default it is not. */
      'context:write': z.boolean().optional(),
      further_delegation: z.boolean().optional(),
    })
    .optional(),
});

export type Trust = z.infer<typeof trust>;
export type TrustChange = z.infer<typeof trustChange>;
export type TrustRecord = Trust & { agent: string };
export type Discovery = z.infer<typeof discovery>;
export type Delegation = z.infer<typeof delegation>;

export interface DiscoveredAgent extends Pick<AgentRecord, 'id' | 'name' | 'description' | 'capabilities' | 'domains'> {
  /** From 0 to 1. */
  matchScore: number;
  availability: AgentRecord['status'];
}
