import type { Command } from 'commander';
import type { ContextRules } from '../../protocol/records/context.ts';
import { show, table } from './output.ts';
import { type Flags, withHubAction } from './target.ts';

type InSession = Flags<{ session?: string }>;

const inSession = (command: Command) => command.option('--session <id>', 'only in this session');

const describeRules = ({ tagRules }: ContextRules) =>
  tagRules.length > 0
    ? table(tagRules, { TAG: ({ tag }) => tag, WORDS: ({ words }) => words.join(', ') })
    : 'You have no rules of your own.';

export function define(tags: Command): void {
  tags.description('The tags on blocks: yours, and those that the hub adds.');

  withHubAction(
    inSession(tags.command('list', { isDefault: true })).description('list the tags, the commonest first'),
    async (hub, flags: InSession) =>
      show(flags, await hub.tags.list({ session: flags.session }), (all) =>
        all.length > 0 ? table(all, { TAG: ({ tag }) => tag, BLOCKS: ({ blocks }) => blocks }) : 'No tags yet.',
      ),
  );

  withHubAction(
    inSession(tags.command('rename')).description('rename a tag on every block').argument('<tag>').argument('<to>'),
    async (hub, flags: InSession, tag: string, to: string) =>
      show(
        flags,
        await hub.tags.change({ tag, to, action: 'rename', session: flags.session }),
        ({ blocks }) => `Renamed on ${blocks} blocks.`,
      ),
  );

  withHubAction(
    inSession(tags.command('remove')).description('take a tag off every block').argument('<tag>'),
    async (hub, flags: InSession, tag: string) =>
      show(
        flags,
        await hub.tags.change({ tag, action: 'remove', session: flags.session }),
        ({ blocks }) => `Taken off ${blocks} blocks.`,
      ),
  );

  withHubAction(
    tags
      .command('rule')
      .description('tag every block, old or new, that has any of some words; with no arguments, list the rules')
      .argument('[tag]')
      .argument('[words...]', 'words, or phrases in quotes; with none, the rule is removed'),
    async (hub, flags, tag: string | undefined, words: string[]) => {
      const rules = await hub.rules.get();
      const tagRules = [
        ...rules.tagRules.filter((rule) => rule.tag !== tag),
        ...(tag && words.length > 0 ? [{ tag, words }] : []),
      ];
      show(flags, tag ? await hub.rules.update({ tagRules }) : rules, describeRules);
    },
  );
}
