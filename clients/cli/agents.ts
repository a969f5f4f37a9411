import type { Command } from 'commander';
import { SECOND_MS } from '../../protocol/constants.ts';
import { parse } from '../../protocol/parse.ts';
import { newAgent } from '../../protocol/records/agents.ts';
import { seconds, wholeNumber } from './flags.ts';
import { gather, show, table } from './output.ts';
import { type Flags, onHub } from './target.ts';

const EXAMPLES = `
Examples:
  aip agents add llama --type openai --url http://127.0.0.1:11434/v1 --model llama3.2 --side-effect read
  aip agents add test --type echo`;

export function define(agents: Command): void {
  agents.description('Agents answer what devices ask.');

  onHub(agents.command('list', { isDefault: true }).description('list the agents'), async (hub, flags) =>
    show(flags, await gather(hub.agents.list()), (all) =>
      table(all, {
        ID: (agent) => agent.id,
        TYPE: (agent) => agent.type,
        STATUS: (agent) => agent.status,
        'SIDE EFFECT': (agent) => agent.sideEffect,
        FROM: (agent) => agent.source,
      }),
    ),
  );

  onHub(
    agents.command('show').description('print what is known of an agent').argument('<id>', 'the agent'),
    async (hub, flags, id: string) => show(flags, await hub.agents.get(id), (agent) => JSON.stringify(agent, null, 2)),
  );

  onHub(
    agents
      .command('add')
      .description('add an agent, or replace one')
      .argument('<id>', 'what devices will call it')
      .requiredOption('--type <type>', 'openai, assistant or echo')
      .option('--url <url>', 'the base address of the service')
      .option('--model <name>', 'the model')
      .option('--api-key-env <name>', "the variable, in the hub's environment, that holds the key")
      .option('--system <text>', 'instructions for the model')
      .option('--temperature <n>', 'from 0 to 2', Number)
      .option('--max-output-tokens <n>', 'the longest answer', wholeNumber)
      .option(
        '--side-effect <kind>',
        'read, write, transactional or irreversible; only read is run again after a crash',
      )
      .option('--timeout <time>', 'how long it may take, such as 90s or 1h', seconds)
      .option('--context-tokens <n>', 'the most context it is shown', wholeNumber)
      .option('--name <name>', 'a name for people')
      .option('--description <text>', 'what it is for')
      .addHelpText('after', EXAMPLES),
    async (hub, flags: Flags<{ timeout?: number }>, id: string) => {
      const agent = await hub.agents.add(
        parse(newAgent, { ...flags, id, timeoutMs: flags.timeout && flags.timeout * SECOND_MS }),
      );
      const next = `Try it: aip invoke --agent ${id} "Hello"\nGive it to a device: aip devices grant DEVICE --agents ${id}`;
      show(flags, agent, () => `Added ${id}.\n${next}`);
    },
  );

  onHub(
    agents.command('remove').description('remove an agent').argument('<id>', 'the agent'),
    async (hub, flags, id: string) => show(flags, await hub.agents.remove(id), () => `Removed ${id}.`),
  );
}
