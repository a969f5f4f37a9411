import { type Command, InvalidArgumentError } from 'commander';
import { collect } from '../../protocol/collect.ts';
import { DEFAULT_SESSION_ALIAS, FIRST_SESSION, SECOND_MS } from '../../protocol/constants.ts';
import { parse } from '../../protocol/parse.ts';
import { type AgentRecord, type ManifestChange, newAgent } from '../../protocol/records/agents.ts';
import { commaList, seconds, wholeNumber } from './flags.ts';
import { show, table } from './output.ts';
import { type Flags, withHubAction } from './target.ts';

const EXAMPLES = `
Examples:
  aip agents add llama --type openai --url http://127.0.0.1:11434/v1 --model llama3.2 --side-effect read
  aip agents add home --type home-assistant --url http://homeassistant.local:8123 --api-key-env HA_TOKEN
  aip agents add travel --type anip --url https://travel.example --api-key-env TRAVEL_KEY --budget "50 USD"
  aip agents add test --type echo`;

export function define(agents: Command): void {
  agents.description('Agents answer what devices ask.');

  withHubAction(agents.command('list', { isDefault: true }).description('list the agents'), async (hub, flags) =>
    show(flags, await collect(hub.agents.list()), (all) =>
      table(all, {
        ID: (agent) => agent.id,
        TYPE: (agent) => agent.type,
        STATUS: (agent) => agent.status,
        'SIDE EFFECT': (agent) => agent.sideEffect,
        FROM: (agent) => agent.source,
      }),
    ),
  );

  withHubAction(
    agents.command('show').description('print an agent, and what has changed in it').argument('<id>', 'the agent'),
    async (hub, flags, id: string) => show(flags, await hub.agents.get(id), describe),
  );

  withHubAction(
    agents
      .command('approve')
      .description('approve a changed agent, or set the sessions it may read and write')
      .argument('<id>', 'the agent')
      .option('--hash <hash>', 'only if this is the hash of its new manifest')
      .option('--read <sessions>', 'the sessions that it is shown: ids, "*" or "none"', commaList)
      .option('--write <sessions>', 'the sessions that keep its answers, likewise', commaList),
    async (hub, flags: Flags<{ hash?: string; read?: string[]; write?: string[] }>, id: string) => {
      const before = await hub.agents.get(id);
      const changed = Object.entries({ 'context:read': flags.read, 'context:write': flags.write }).flatMap(
        ([name, sessions]) =>
          sessions ? [[name, { scope: sessions.filter((each) => each !== 'none').map(scopeOf) }]] : [],
      );
      const permissions = changed.length > 0 ? { ...before.permissions, ...Object.fromEntries(changed) } : undefined;
      const manifestHash = flags.hash ?? (permissions ? undefined : before.pending?.manifestHash);
      const agent = await hub.agents.approve(id, { manifestHash, permissions });
      const approved = agent.pending ? [] : describeChanges(before.pending?.changes);
      show(flags, agent, () => [`Approved ${id}.`, ...approved, describe(agent)].join('\n'));
    },
  );

  withHubAction(
    agents
      .command('add')
      .description('add an agent, or replace one')
      .argument('<id>', 'what devices will call it')
      .requiredOption('--type <type>', 'openai, anthropic, aip, anip, ainp, aop, home-assistant, assistant or echo')
      .option('--url <url>', 'the base address of the service')
      .option('--model <name>', 'the model')
      .option('--api-key-env <name>', "the variable, in the hub's environment, that holds the key")
      .option('--system <text>', 'instructions for the model')
      .option('--temperature <n>', 'from 0 to 2', Number)
      .option('--max-output-tokens <n>', 'the longest answer', wholeNumber)
      .option(
        '--tools <tools>',
        'what the model may use: assistant, a tool server, an anip agent, or SOURCE/TOOL',
        commaList,
      )
      .option('--max-steps <n>', 'how often one request may go to the model (default: 8)', wholeNumber)
      .option('--assistant-first', 'the built-in assistant answers what it understands, and the model the rest')
      .option('--agent <id>', 'aip, home-assistant: which of the agents there')
      .option('--session <id>', 'aip: the session there')
      .option('--language <code>', 'home-assistant: the language')
      .option(
        '--budget <money>',
        'anip: what it may spend unasked, such as "50 USD" (a month), "5 EUR/day" or "9 USD/ever"',
        budget,
      )
      .option('--approves', "anip: a person's yes gives the approvals that the service wants")
      .option('--min-confidence <n>', 'aop: leave out findings below this (default: 0.3)', Number)
      .option(
        '--side-effect <kind>',
        'read, write, transactional or irreversible; only read is run again after a crash',
      )
      .option('--timeout <time>', 'how long it may take, such as 90s or 1h', seconds)
      .option('--context-tokens <n>', 'the most context it is shown', wholeNumber)
      .option('--name <name>', 'a name for people')
      .option('--description <text>', 'what it is for')
      .option('--domains <names>', 'the fields that it is found by', commaList)
      .option('--capabilities <names>', 'what it can do, beside what it declares', commaList)
      .addHelpText('after', EXAMPLES),
    async (hub, flags: Flags<{ timeout?: number }>, id: string) => {
      const agent = await hub.agents.add(
        parse(newAgent, { ...flags, id, timeoutMs: flags.timeout && flags.timeout * SECOND_MS }),
      );
      const next = `Try it: aip invoke --agent ${id} "Hello"\nGive it to a device: aip devices grant DEVICE --agents ${id}`;
      show(flags, agent, () => `Added ${id}.\n${next}`);
    },
  );

  withHubAction(
    agents.command('remove').description('remove an agent').argument('<id>', 'the agent'),
    async (hub, flags, id: string) => show(flags, await hub.agents.remove(id), () => `Removed ${id}.`),
  );
}

function budget(text: string): object {
  const [, amount, currency, per] = /^(\d+(?:\.\d+)?) ?([a-z]{3})(?: ?\/ ?(day|month|ever))?$/i.exec(text.trim()) ?? [];
  if (!amount) throw new InvalidArgumentError('It must be like "50 USD", "2.50 EUR/day" or "100 USD/ever".');
  return { amount: Number(amount), currency, per: per?.toLowerCase() };
}

const scopeOf = (session: string) => `session:${session === DEFAULT_SESSION_ALIAS ? FIRST_SESSION : session}`;

function describe({
  id,
  type,
  status,
  sideEffect,
  description,
  settings,
  permissions,
  manifestHash,
  pending,
  spent,
}: AgentRecord) {
  const facts = {
    Description: description,
    Settings: settings,
    Permissions: permissions,
    Manifest: manifestHash,
    Spent: spent,
  };
  return [
    `${id}: ${type}, ${sideEffect}, ${status}`,
    ...Object.entries(facts).flatMap(([name, fact]) =>
      fact ? `  ${name}: ${typeof fact === 'string' ? fact : JSON.stringify(fact)}` : [],
    ),
    ...(pending
      ? [
          '',
          'It has changed:',
          ...describeChanges(pending.changes),
          '',
          `To accept this: aip agents approve ${id} --hash ${pending.manifestHash}`,
        ]
      : []),
  ].join('\n');
}

const describeChanges = (changes: ManifestChange[] = []) =>
  changes.flatMap(({ path, from, to }) =>
    Object.entries({ '-': from, '+': to }).flatMap(([sign, value]) =>
      value === undefined ? [] : `  ${sign} ${path}: ${JSON.stringify(value)}`,
    ),
  );
