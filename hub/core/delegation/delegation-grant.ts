// Decides whether a delegation is allowed, and with which permissions. A delegate never gets more than its delegator
// has.
import { AIPError } from '../../../protocol/errors.ts';
import type { Delegation } from '../../../protocol/records/mesh.ts';
import type { Database } from '../../base/store/tables.ts';
import { authoriseAgent, type Caller, covers } from '../access/grants.ts';
import { permits } from '../agents/permissions.ts';
import type { RegisteredAgent } from '../agents/registered-agent.ts';
import type { TrustOf } from './trust.ts';

/** All that a delegate may do. */
export interface DelegationGrant {
  /** The agents that have delegated the work, starting with the one that the caller invoked. */
  chain: string[];
  blocks: string[];
  /** The session that stores the delegate's answer. The delegate cannot read it. */
  session?: string;
  mayDelegate: boolean;
}

export interface Delegator {
  agent: RegisteredAgent;
  caller: Caller;
  /** The session in which the delegator is answering. */
  session?: string;
  /** The delegator's own grant, if it is a delegate itself. */
  grant?: DelegationGrant;
}

const refusal = (message: string, hint?: string) => new AIPError('forbidden', message, { hint });

/** Throws unless the delegator may delegate to the agent `to`. */
export async function requireTrust({ agent, caller, grant }: Delegator, to: string, trustOf: TrustOf): Promise<void> {
  const from = agent.id;
  const chain = [...(grant?.chain ?? []), from];
  if (grant && !grant.mayDelegate) throw refusal(`${from} was given this work with no leave to delegate further.`);
  if ((await agent.permissions())['agent:invoke'] === false) throw refusal(`${from} lacks "agent:invoke".`);
  if (chain.includes(to)) throw refusal(`Delegating would go in a circle: ${[...chain, to].join(' → ')}.`);
  if (!covers(trustOf(from).canDelegateTo, to)) {
    throw refusal(
      `${from} is not trusted to delegate to ${to}.`,
      `The owner can: \`aip mesh trust ${from} --to ${to}\`.`,
    );
  }
  if (!covers(trustOf(to).canReceiveFrom, from)) throw refusal(`${to} takes no work from ${from}.`);

  const strictest = chain.find((each, index) => chain.length - index > trustOf(each).maxDelegationDepth);
  if (strictest) throw refusal(`Delegation below ${strictest} may go ${trustOf(strictest).maxDelegationDepth} deep.`);
  // The caller's prompt steers the delegator, so delegation must not reach an agent outside the caller's grant.
  authoriseAgent(caller, to);
}

export async function delegationGrantFor(
  db: Database,
  from: Delegator,
  delegation: Delegation,
): Promise<DelegationGrant> {
  const { agent, session, grant } = from;
  const { contextBlocks = [], permissions: asked = {} } = delegation;
  const { 'context:read': read = true, 'context:write': write, further_delegation: mayDelegate = false } = asked;
  const own = await agent.permissions();

  const blocks = [...new Set(contextBlocks)].filter((id) => (typeof read === 'boolean' ? read : read.includes(id)));
  const rows = await db.selectFrom('blocks').select(['id', 'session_id']).where('id', 'in', blocks).execute();
  const mayRead = (id: string) =>
    (grant?.blocks.includes(id) ?? true) &&
    rows.some(
      (row) =>
        row.id === id && permits(own, 'context:read', row.session_id) && covers(from.caller.sessions, row.session_id),
    );
  const unreadable = blocks.find((id) => !mayRead(id));
  if (unreadable) throw refusal(`${agent.id} cannot pass on ${unreadable}, as it may read no such block.`);

  if (write && (session === undefined || !permits(own, 'context:write', session))) {
    throw refusal(`${agent.id} cannot pass on "context:write", as it has no session that it may write in.`);
  }
  return { chain: [...(grant?.chain ?? []), agent.id], blocks, session: write ? session : undefined, mayDelegate };
}
