import type { Command } from 'commander';
import type { GrantRequest } from '../../protocol/records/access.ts';
import { describeGrant, GRANT_COLUMNS, grantOf, withGrantFlags } from './flags.ts';
import { idOf } from './naming.ts';
import { gather, show, table } from './output.ts';
import { type Flags, onHub } from './target.ts';

export function define(keys: Command): void {
  keys.description('API keys are for programs. By default one may use every session and agent, and manage nothing.');

  onHub(keys.command('list', { isDefault: true }).description('list the keys'), async (hub, flags) =>
    show(flags, await gather(hub.keys.list()), (all) =>
      table(all, {
        ID: (key) => key.id,
        NAME: (key) => key.name,
        SCOPES: (key) => (key.status === 'revoked' ? 'revoked' : key.scopes.join(',')),
        ...GRANT_COLUMNS,
      }),
    ),
  );

  onHub(
    withGrantFlags(keys.command('create'))
      .description('make a key, and print it this once')
      .argument('<name>', 'what it is for'),
    async (hub, flags: Flags<GrantRequest>, name: string) => {
      const made = await hub.keys.create({ ...grantOf(flags), name });
      if (!flags.json) console.error(`Made ${made.id}. ${describeGrant(made)}\nKeep the key: it is not shown again.`);
      show(flags, made, () => made.key);
    },
  );

  onHub(
    keys.command('revoke').description('end a key at once').argument('<key>', 'its id or name'),
    async (hub, flags, given: string) => {
      const key = await hub.keys.revoke(await idOf(given, hub.keys.list()));
      show(flags, key, () => `Revoked ${key.name} (${key.id}).`);
    },
  );
}
