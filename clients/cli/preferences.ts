import type { Command } from 'commander';
import type { Preference } from '../../protocol/records/context.ts';
import { textFrom } from './input.ts';
import { show, table } from './output.ts';
import { type Flags, withHubAction } from './target.ts';

type InSession = Flags<{ session?: string }>;

export function define(preferences: Command): void {
  preferences.description('What the hub has learned that you prefer. Enrichment tells it to agents.');
  const command = (name: string, description: string) =>
    preferences
      .command(name, { isDefault: name === 'list' })
      .description(description)
      .option('--session <id>', 'only in this session');

  withHubAction(command('list', 'list them, with where each came from'), async (hub, flags: InSession) =>
    show(flags, await hub.preferences.list({ session: flags.session }), describeAll),
  );

  withHubAction(
    command('set', 'set one, which learning then leaves alone').argument('<key>').argument('[value...]'),
    async (hub, flags: InSession, key: string, words: string[]) =>
      show(
        flags,
        await hub.preferences.set(key, await textFrom(words, 'the value'), { session: flags.session }),
        () => `Set ${key}.`,
      ),
  );

  withHubAction(command('delete', 'forget one').argument('<key>'), async (hub, flags: InSession, key: string) =>
    show(flags, await hub.preferences.delete(key, { session: flags.session }), () => `Forgot ${key}.`),
  );
}

function describeAll(all: Preference[]): string {
  if (all.length === 0) return 'None yet. They are learned from words such as "I prefer short answers".';
  return table(all, {
    KEY: ({ key }) => key,
    VALUE: ({ value }) => value,
    SESSION: ({ session }) => session ?? 'all',
    FROM: ({ source }) => (source ? `${source.blockId} "${source.quote}"` : 'set by hand'),
  });
}
