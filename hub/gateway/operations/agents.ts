import { byId } from '../../../protocol/fields.ts';
import { agentApproval, newAgent } from '../../../protocol/records/agents.ts';
import { MAX_PAGE_SIZE, pageRequest } from '../../../protocol/records/pages.ts';
import { paginate } from '../../base/store/pagination.ts';
import { authoriseAgent, isOwner, mayUseAgent } from '../../core/access/grants.ts';
import type { Agents } from '../../core/agents/registry.ts';
import { type Operation, operation } from './operation.ts';

export function agentOperations({ agents }: { agents: Agents }): Operation[] {
  return [
    operation('agents.add', { needs: 'admin', input: newAgent }, async (agent, { caller }) => ({
      data: await (await agents.put(agent, caller.id)).describe(true),
    })),

    operation('agents.list', { needs: 'nothing', input: pageRequest }, async (query, { caller }) => {
      const granted = agents.list().filter(({ id }) => mayUseAgent(caller, id));
      // AIP specifies this list without paging, so the default page is the largest allowed.
      const page = await paginate(
        { limit: MAX_PAGE_SIZE, ...query },
        (agent: (typeof granted)[number]) => agent.id,
        (count, after = '') => granted.filter(({ id }) => id > after).slice(0, count),
      );
      return { ...page, data: await Promise.all(page.data.map((agent) => agent.describe(isOwner(caller)))) };
    }),

    operation('agents.get', { needs: 'nothing', input: byId }, async ({ id }, { caller }) => ({
      data: await agents.require(authoriseAgent(caller, id)).describe(isOwner(caller)),
    })),

    operation(
      'agents.approve',
      { needs: 'admin', input: agentApproval.extend(byId.shape) },
      async ({ id, ...approval }, { caller }) => ({
        data: await (await agents.approve(id, approval, caller.id)).describe(true),
      }),
    ),

    operation('agents.remove', { needs: 'admin', input: byId }, async ({ id }, { caller }) => {
      await agents.remove(id, caller.id);
      return { data: { id } };
    }),
  ];
}
