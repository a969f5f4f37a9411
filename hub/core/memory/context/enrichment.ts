// Enrichment adds the user's preferences, and blocks that are relevant to the prompt, to an agent's context, wherever
// those blocks are in the history.
import { DAY_MS } from '../../../../protocol/constants.ts';
import type { InvokeRequest } from '../../../../protocol/invoke.ts';
import type { Block } from '../../../../protocol/records/blocks.ts';
import type { Database } from '../../../base/store/tables.ts';
import { effectiveValues, listPreferences } from '../learning/preferences.ts';
import type { Scope } from '../search/scope.ts';
import { type Match, passageOf, type Search } from '../search/search.ts';
import { getBlock } from '../sessions/blocks.ts';
import { parseQuery } from '../text/query.ts';
import { tokensOf } from '../text/tokens.ts';
import type { Offer } from './selection.ts';

const MAX_QUERY_CHARS = 2000;
const MAX_OFFERS = 20;
/** A match below this fraction of the best match's relevance is dropped as noise. */
const MIN_RELATIVE_RELEVANCE = 0.25;
const DEFAULT_RECENCY_BIAS = 0.3;
const HALF_LIFE_MS = 14 * DAY_MS;
const MAX_PREFERENCES_CHARS = 2000;

interface EnrichmentOptions {
  db: Database;
  search: Search;
  scope: Scope;
  maxTokens: number;
  now: number;
}

export const wantsPreferences = ({ enrichment, enrichmentConfig }: InvokeRequest) =>
  enrichment !== 'none' && (enrichmentConfig?.includePreferences ?? enrichment === 'auto');

export async function findEnrichmentOffers(request: InvokeRequest, options: EnrichmentOptions): Promise<Offer[]> {
  const wanted = wantsPreferences(request);
  return [
    ...(wanted ? await preferenceNote(wanted, request.session ?? '', options) : []),
    ...(request.enrichment === 'auto' ? await searchForPrompt(request, options) : []),
  ];
}

async function preferenceNote(
  keys: true | string[],
  sessionId: string,
  { db, scope, now }: EnrichmentOptions,
): Promise<Block[]> {
  const chosen = [...effectiveValues(await listPreferences(db, scope.sessions))].filter(
    ([key]) => keys === true || keys.includes(key),
  );
  let content = 'The user’s preferences:';
  for (const [key, value] of chosen) if (content.length < MAX_PREFERENCES_CHARS) content += `\n- ${key}: ${value}`;
  const metadata = { tokenCount: 0, tags: ['preference'], pinned: false, importance: 1, compactionLevel: 0 };
  return chosen.length > 0
    ? [noteFrom({ id: 'blk_preferences', sessionId, metadata, createdAt: new Date(now).toISOString() }, content)]
    : [];
}

async function searchForPrompt(
  { prompt, enrichmentConfig = {} }: InvokeRequest,
  { db, search, scope, maxTokens, now }: EnrichmentOptions,
): Promise<Offer[]> {
  const { recencyBias = DEFAULT_RECENCY_BIAS } = enrichmentConfig;
  const text = prompt.slice(0, MAX_QUERY_CHARS).toWellFormed();
  const { matches } = await search.rank(text, parseQuery(text, { quotesBind: false }), scope);
  const best = matches[0]?.relevance ?? 0;
  const scoreOf = ({ relevance, createdAt }: Match) =>
    (1 - recencyBias) * (relevance / best) + recencyBias * 0.5 ** (Math.max(0, now - createdAt) / HALF_LIFE_MS);
  const relevant = matches.filter(({ relevance }) => best > 0 && relevance >= MIN_RELATIVE_RELEVANCE * best);

  const offers: Offer[] = [];
  for (const match of relevant.sort((a, b) => scoreOf(b) - scoreOf(a) || b.seq - a.seq).slice(0, MAX_OFFERS)) {
    offers.push(match.tokens <= maxTokens / 2 ? match : await excerptOf(db, match));
  }
  return offers;
}

/**
 * Returns a note with only the matching passage of a long block, or the block itself if the note would be no shorter.
 */
async function excerptOf(db: Database, match: Match): Promise<Offer> {
  const block = await getBlock(db, match.id);
  const origin = block.type === 'file' || block.type === 'diff' ? block.content.path : `an earlier ${block.type}`;
  const excerpt = noteFrom(block, `From ${origin}:\n${passageOf(block, match)}`);
  return excerpt.metadata.tokenCount < match.tokens ? excerpt : match;
}

function noteFrom({ id, sessionId, metadata, createdAt }: Omit<Block, 'type' | 'content'>, content: string): Block {
  const body = { type: 'note', content } as const;
  return { id, sessionId, createdAt, ...body, metadata: { ...metadata, tokenCount: tokensOf(body) } };
}
