import { type Command, Option } from 'commander';
import type { Trust, TrustRecord } from '../../protocol/records/mesh.ts';
import { commaList, wholeNumber } from './flags.ts';
import { textFrom } from './input.ts';
import { formatTime, show, table } from './output.ts';
import { type Flags, withHubAction } from './target.ts';

interface TrustFlags extends Partial<Pick<Trust, 'visibility'>> {
  to?: string[];
  from?: string[];
  depth?: number;
  perMinute?: number;
}

const agentIds = (value: string, earlier?: string[]) => commaList(value, earlier).filter((id) => id !== 'none');

const trustTable = (records: TrustRecord[]) =>
  table(records, {
    AGENT: (each) => each.agent,
    'DELEGATES TO': (each) => each.canDelegateTo.join(',') || 'none',
    'TAKES FROM': (each) => each.canReceiveFrom.join(',') || 'none',
    DEPTH: (each) => each.maxDelegationDepth,
    'A MINUTE': (each) => each.delegationsPerMinute,
    VISIBILITY: (each) => each.visibility,
  });

export function define(mesh: Command): void {
  mesh.description('Agents find one another and hand work on, as far as you trust them to.');

  withHubAction(
    mesh.command('list', { isDefault: true }).description('list who may delegate to whom'),
    async (hub, flags) => show(flags, await hub.mesh.trust(), trustTable),
  );

  withHubAction(
    mesh
      .command('trust')
      .description('set what an agent is trusted with; what you leave out stays')
      .argument('<agent>', 'the agent')
      .option('--to <agents>', 'whom it may delegate to: ids, "*" or "none"', agentIds)
      .option('--from <agents>', 'whom it takes work from, likewise', agentIds)
      .option('--depth <n>', 'how long a chain of delegations may grow below it', wholeNumber)
      .option('--per-minute <n>', 'how often it may delegate', wholeNumber)
      .addOption(new Option('--visibility <who>', 'who can discover it').choices(['public', 'granted', 'hidden'])),
    async (hub, flags: Flags<TrustFlags>, agent: string) => {
      const { to: canDelegateTo, from: canReceiveFrom, visibility } = flags;
      const limits = { maxDelegationDepth: flags.depth, delegationsPerMinute: flags.perMinute };
      const record = await hub.mesh.configureTrust({ agent, canDelegateTo, canReceiveFrom, visibility, ...limits });
      show(flags, record, () => trustTable([record]));
    },
  );

  withHubAction(
    mesh
      .command('discover')
      .description('find agents for a task, the best first')
      .option('--domain <name>', 'its field')
      .option('--capabilities <names>', 'all that an agent must be able to do', commaList),
    async (hub, flags: Flags<{ domain?: string; capabilities?: string[] }>) =>
      show(flags, await hub.discover({ domain: flags.domain, capabilitiesRequired: flags.capabilities }), (found) =>
        table(found, {
          AGENT: (agent) => agent.id,
          SCORE: (agent) => agent.matchScore,
          STATUS: (agent) => agent.availability,
          CAPABILITIES: (agent) => agent.capabilities.join(','),
        }),
      ),
  );

  withHubAction(
    mesh
      .command('delegate')
      .description("hand a task on in an agent's name, and print the answer")
      .argument('<from>', 'the agent that delegates')
      .argument('<to>', 'the delegate')
      .argument('[prompt...]', 'the task; "-", or none, reads standard input')
      .option('--blocks <ids>', 'all that the delegate is shown', commaList),
    async (hub, flags: Flags<{ blocks?: string[] }>, fromAgent: string, toAgent: string, words: string[]) => {
      const prompt = await textFrom(words, 'a task');
      show(
        flags,
        await hub.mesh.delegate({ fromAgent, toAgent, prompt, contextBlocks: flags.blocks }),
        ({ output }) => output,
      );
    },
  );

  withHubAction(mesh.command('log').description('list the latest delegations, and those refused'), async (hub, flags) =>
    show(flags, (await hub.audit.list({ kind: 'delegation', limit: 50 })).data, (entries) =>
      table(entries, {
        WHEN: (entry) => formatTime(entry.at),
        FROM: (entry) => entry.actor,
        TO: (entry) => String(entry.details.to),
        OUTCOME: (entry) => String(entry.details.refused ?? `allowed, as ${entry.subject}`),
      }),
    ),
  );
}
