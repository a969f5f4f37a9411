import { type Command, Option } from 'commander';
import { collect } from '../../protocol/collect.ts';
import { type GrantRequest, ROLES, type SubjectMapping } from '../../protocol/records/access.ts';
import { commaList, describeGrant, GRANT_COLUMNS, grantOf, withGrantFlags } from './flags.ts';
import { show, table } from './output.ts';
import { resolveId } from './resolve-id.ts';
import { type Flags, withHubAction } from './target.ts';

export function define(keys: Command): void {
  keys.description('API keys are for programs. By default one may use every session and agent, and manage nothing.');

  withHubAction(keys.command('list', { isDefault: true }).description('list the keys'), async (hub, flags) =>
    show(flags, await collect(hub.keys.list()), (all) =>
      table(all, {
        ID: (key) => key.id,
        NAME: (key) => key.name,
        SCOPES: (key) => (key.status === 'revoked' ? 'revoked' : key.scopes.join(',')),
        ...GRANT_COLUMNS,
      }),
    ),
  );

  withHubAction(
    withGrantFlags(keys.command('create'))
      .description('make a key, and print it this once')
      .argument('<name>', 'what it is for'),
    async (hub, flags: Flags<GrantRequest>, name: string) => {
      const made = await hub.keys.create({ ...grantOf(flags), name });
      if (!flags.json) console.error(`Made ${made.id}. ${describeGrant(made)}\nKeep the key: it is not shown again.`);
      show(flags, made, () => made.key);
    },
  );

  withHubAction(
    keys
      .command('map')
      .description('give someone at the OpenID provider a role; they are then listed, and revoked, like a key')
      .argument('<subject>', 'the "sub" of their tokens')
      .addOption(new Option('--role <role>', 'what they may do').choices(Object.keys(ROLES)).makeOptionMandatory())
      .option('--name <name>', 'a name for people')
      .option('--sessions <ids>', 'the sessions they may use (default: all)', commaList)
      .option('--agents <ids>', 'the agents they may use (default: all)', commaList),
    async (hub, flags: Flags<SubjectMapping>, subject: string) => {
      const { role, name, sessions, agents } = flags;
      const mapped = await hub.keys.map({ subject, role, name, sessions, agents });
      show(flags, mapped, () => `${subject} is ${mapped.id}. ${describeGrant(mapped)}`);
    },
  );

  withHubAction(
    keys.command('revoke').description('end a key at once').argument('<key>', 'its id or name'),
    async (hub, flags, given: string) => {
      const key = await hub.keys.revoke(await resolveId(given, hub.keys.list()));
      show(flags, key, () => `Revoked ${key.name} (${key.id}).`);
    },
  );
}
