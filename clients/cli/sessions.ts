import type { Command } from 'commander';
import { collect } from '../../protocol/collect.ts';
import { DEFAULT_SESSION_ALIAS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { describeBlock } from './blocks.ts';
import { commaList, wholeNumber } from './flags.ts';
import { textFrom } from './input.ts';
import { formatTime, show, table } from './output.ts';
import { defineTransfer } from './session-transfer.ts';
import { type Flags, withHubAction } from './target.ts';

type CreateFlags = Flags<
  Partial<
    Record<'id' | 'agent' | 'from', string> & Record<'tags' | 'includeBlocks' | 'includeTag' | 'excludeTag', string[]>
  >
>;

export function define(sessions: Command): void {
  sessions.description(
    'A session is one conversation, with its notes and lists, shared by every device and agent in it.',
  );

  withHubAction(
    sessions
      .command('list', { isDefault: true })
      .description('list the sessions')
      .option('--tag <tag>', 'only those with a tag'),
    async (hub, flags: Flags<{ tag?: string }>) =>
      show(flags, await collect(hub.sessions.list({ tag: flags.tag, limit: 1000 })), (all) =>
        table(all, {
          ID: (session) => session.id,
          NAME: (session) => session.name,
          BLOCKS: (session) => session.metrics.blockCount,
          UPDATED: (session) => formatTime(session.updatedAt),
          TAGS: (session) => session.tags.join(','),
        }),
      ),
  );

  withHubAction(
    sessions
      .command('show')
      .description('print the latest blocks of a session')
      .argument('[id]', 'the session', DEFAULT_SESSION_ALIAS)
      .option('--last <n>', 'how many, up to 1000', wholeNumber, 20),
    async (hub, flags: Flags<{ last: number }>, id: string) => {
      const session = await hub.sessions.get(id);
      const blocks = (await hub.blocks.list(session.id, { order: 'desc', limit: flags.last })).data.reverse();
      const heading = `${session.name} (${session.id}), ${blocks.length} of ${session.metrics.blockCount} blocks`;
      show(flags, { session, blocks }, () => [heading, ...blocks.map(describeBlock)].join('\n\n'));
    },
  );

  withHubAction(
    sessions
      .command('create')
      .description('make a session')
      .argument('<name>', 'its name')
      .option('--id <id>', 'an id of your choosing, such as sess_kitchen')
      .option('--agent <id>', 'its default agent')
      .option('--tags <tags>', 'its tags', commaList)
      .option('--from <id>', 'start with copies of the blocks of another session')
      .option('--include-blocks <ids>', 'only these of them; also "summaries" and "pinned"', commaList)
      .option('--include-tag <tags>', 'only those with one of these tags, and the pinned', commaList)
      .option('--exclude-tag <tags>', 'none with one of these tags', commaList),
    async (hub, flags: CreateFlags, name: string) => {
      const { id, agent: defaultAgent, tags, from: fromSession } = flags;
      const filter = {
        includeBlocks: flags.includeBlocks,
        includeByTag: flags.includeTag,
        excludeByTag: flags.excludeTag,
      };
      if (!fromSession && Object.values(filter).some(Boolean))
        throw new AIPError('bad_request', 'A filter needs --from.');
      show(
        flags,
        await hub.sessions.create({ name, id, defaultAgent, tags, fromSession, ...filter }),
        (session) => session.id,
      );
    },
  );

  withHubAction(
    sessions
      .command('note')
      .description('add a note to a session')
      .argument('<id>', 'the session')
      .argument('[text...]', 'the note; "-", or none, reads standard input')
      .option('--pin', 'show it to agents with every request')
      .option('--tags <tags>', 'its tags', commaList),
    async (hub, flags: Flags<{ pin?: boolean; tags?: string[] }>, sessionId: string, words: string[]) => {
      const content = await textFrom(words, 'the note');
      const note = await hub.blocks.create({ sessionId, type: 'note', content, pinned: flags.pin, tags: flags.tags });
      show(flags, note, () => note.id);
    },
  );

  withHubAction(
    sessions
      .command('delete')
      .description('delete a session with all that is in it')
      .argument('<id>', 'the session')
      .option('--yes', 'even if it is not empty'),
    async (hub, flags: Flags<{ yes?: boolean }>, id: string) => {
      const { name, metrics } = await hub.sessions.get(id);
      if (metrics.blockCount > 0 && !flags.yes) {
        throw new AIPError('bad_request', `${name} is not empty, and deleting cannot be undone.`, {
          hint: 'Add --yes.',
        });
      }
      show(flags, await hub.sessions.delete(id), () => `Deleted ${name}.`);
    },
  );

  defineTransfer(sessions);
}
