// Search, tags, preferences and rules, as the SDK offers them.
import type { ContextRules, Preference, TagChange, TagCount } from '../../protocol/records/context.ts';
import type {
  IndexStatus,
  SearchFacts,
  SearchHit,
  SearchRequest,
  SearchResult,
} from '../../protocol/records/search.ts';
import type { Http } from './http.ts';

/** The hits, the best first. `block` is the same as `blockId`. */
export type SearchResults = (SearchHit & { block: string })[] & SearchFacts;

type InSession = { session?: string };

export async function search(http: Http, request: SearchRequest): Promise<SearchResults> {
  const { results, ...facts } = await http.call<SearchResult>('search', request);
  return Object.assign(
    results.map((hit) => ({ block: hit.blockId, ...hit })),
    facts,
  );
}

/** The search index operations. They are for the owner only. */
export function indexOn(http: Http) {
  return {
    status: () => http.call<IndexStatus>('search.status'),
    /** Drops every vector, and computes them again in the background. A change of model does this automatically. */
    rebuild: () => http.call<IndexStatus>('search.reindex'),
  };
}

export function tagsOn(http: Http) {
  return {
    /** The commonest first. */
    list: (within?: InSession) => http.call<TagCount[]>('tags.list', within),
    /** Applies one change to every block that has a tag. */
    change: (change: TagChange) => http.call<{ blocks: number }>('tags.change', change),
  };
}

export function preferencesOn(http: Http) {
  /** Lists the preferences with their sources. If several have the same key, the first takes precedence. */
  const list = (within?: InSession) => http.call<Preference[]>('preferences.list', within);
  return {
    list,
    get: async (within?: InSession): Promise<Record<string, string>> =>
      Object.fromEntries((await list(within)).reverse().map(({ key, value }) => [key, value])),
    set: (key: string, value: string, within?: InSession) =>
      http.call<Preference>('preferences.set', { ...within, key, value }),
    /** With no session, deletes the preference from every session that the caller may access. */
    delete: (key: string, within?: InSession) =>
      http.call<{ key: string; removed: number }>('preferences.delete', { ...within, key }),
  };
}

/** The rules for tagging and compaction. They are for the owner only. */
export function rulesOn(http: Http) {
  return {
    get: () => http.call<ContextRules>('rules.get'),
    update: (change: Partial<ContextRules>) => http.call<ContextRules>('rules.update', change),
  };
}
