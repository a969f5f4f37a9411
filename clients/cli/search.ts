import { type Command, Option } from 'commander';
import { AIPError } from '../../protocol/errors.ts';
import type { IndexStatus, SearchRequest } from '../../protocol/records/search.ts';
import type { SearchResults } from '../sdk/context.ts';
import { commaList, wholeNumber } from './flags.ts';
import { textFrom } from './input.ts';
import { formatTime, show, stripControls } from './output.ts';
import { type Flags, withHubAction } from './target.ts';

type SearchFlags = Flags<Omit<SearchRequest, 'query'> & { status?: boolean; reindex?: boolean }>;

export function define(search: Command): void {
  search
    .description('Searches every session that you may read. What is in "double quotes" must be there as it stands.')
    .argument('[query...]', 'words, or a question')
    .option('--sessions <ids>', 'only in these', commaList)
    .option('--tags <tags>', 'only blocks with any of these', commaList)
    .option('--types <types>', 'only blocks of these types', commaList)
    .option('--limit <n>', 'how many, up to 100 (default: 10)', wholeNumber)
    .addOption(new Option('--mode <mode>', 'lexical leaves meaning out').choices(['lexical', 'hybrid']))
    .option('--status', 'show how far the indexes have come')
    .option('--reindex', 'make every vector again, in the background');
  withHubAction(search, async (hub, flags: SearchFlags, words: string[]) => {
    if (flags.status || flags.reindex) {
      if (words.length > 0) throw new AIPError('bad_request', '--status and --reindex take no query.');
      return show(flags, await (flags.reindex ? hub.index.rebuild() : hub.index.status()), describeStatus);
    }
    const { sessions, tags, types, limit, mode } = flags;
    const found = await hub.search({ query: await textFrom(words, 'the query'), sessions, tags, types, limit, mode });
    const { totalMatches, searchTime, hint } = found;
    if (hint && !flags.json) console.error(stripControls(hint));
    show(flags, { results: [...found], totalMatches, searchTime, mode: found.mode, hint }, () => describeHits(found));
  });
}

function describeHits(hits: SearchResults): string {
  const described = hits.map(
    ({ score, createdAt, sessionName, type, blockId, snippet }) =>
      `${[score.toFixed(2), formatTime(createdAt), sessionName, type, blockId].join('  ')}\n  ${snippet}`,
  );
  return described.join('\n\n') || 'Nothing was found.';
}

function describeStatus({ blocks, unindexed, untagged, passages, embedder }: IndexStatus): string {
  return [
    `Words    ${blocks - unindexed} of ${blocks} blocks`,
    untagged > 0 && `Tags     ${untagged} blocks wait for the new rules`,
    `Meaning  ${embedder ? `${embedder.embedded} of ${passages} passages, by ${embedder.model}` : 'off; see `aip setup search`'}`,
    embedder?.fault,
  ]
    .filter(Boolean)
    .join('\n');
}
