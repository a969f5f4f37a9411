import type { Command } from 'commander';
import { textOf } from '../../protocol/block-text.ts';
import type { Block } from '../../protocol/records/blocks.ts';
import { commaList } from './flags.ts';
import { formatTime, show } from './output.ts';
import { type Flags, withHubAction } from './target.ts';

type SetFlags = Flags<{ tag?: string[]; untag?: string[]; pin?: boolean; unpin?: boolean; importance?: number }>;

export function define(blocks: Command): void {
  blocks.description(
    'A block is one exchange, note or file in a session. `aip sessions show` and `aip search` give their ids.',
  );
  const blockCommand = (name: string, description: string) =>
    blocks.command(name).description(description).argument('<id>', 'the block');

  withHubAction(blockCommand('show', 'print a block'), async (hub, flags, id: string) =>
    show(flags, await hub.blocks.get(id), describeBlock),
  );

  withHubAction(
    blockCommand('label', 'tag or pin a block')
      .option('--tag <tags>', 'add these tags', commaList)
      .option('--untag <tags>', 'remove these', commaList)
      .option('--pin', 'show it to agents with every request, and never compact it')
      .option('--unpin')
      .option('--importance <n>', 'from 0 to 1', Number),
    async (hub, { tag = [], untag, pin, unpin, importance, ...flags }: SetFlags, id: string) => {
      const { tags } = (await (tag.length > 0 ? hub.blocks.tag(id, tag) : hub.blocks.get(id))).metadata;
      const labels = {
        tags: untag && tags.filter((each) => !untag.includes(each)),
        pinned: pin ?? (unpin && false),
        importance,
      };
      show(flags, await hub.blocks.update(id, labels), describeBlock);
    },
  );

  withHubAction(
    blockCommand('delete', 'delete a block, and take its words out of the indexes'),
    async (hub, flags, id: string) => show(flags, await hub.blocks.delete(id), () => `Deleted ${id}.`),
  );
}

export function describeBlock(block: Block): string {
  const { pinned, tags, compactedInto } = block.metadata;
  const heading = [
    formatTime(block.createdAt),
    block.type,
    block.id,
    pinned && 'pinned',
    compactedInto && 'compacted',
    ...tags.map((tag) => `#${tag}`),
  ];
  const speaker = (role: string) => (role === 'assistant' && block.source ? block.source.agent : role);
  const lines =
    block.type === 'conversation'
      ? block.content.map(({ role, content }) => `${speaker(role)}: ${content}`)
      : [typeof block.content === 'string' ? block.content : textOf(block)];
  return [heading.filter(Boolean).join('  '), ...lines].join('\n').replaceAll('\n', '\n  ');
}
