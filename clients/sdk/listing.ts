import type { Page, PageRequest } from '../../protocol/records/pages.ts';
import type { RouteName } from '../../protocol/routes.ts';
import type { Http } from './http.ts';

/** `await` it for one page, or `for await` over it for the items of every page. */
export interface Listing<Item> extends PromiseLike<Page<Item>>, AsyncIterable<Item> {}

function listing<Item>(fetchPage: (cursor?: string) => Promise<Page<Item>>): Listing<Item> {
  return {
    // biome-ignore lint/suspicious/noThenProperty: a listing is meant to be awaited, and fetches nothing until it is.
    then: (onPage, onError) => fetchPage().then(onPage, onError),
    async *[Symbol.asyncIterator]() {
      for (let page = await fetchPage(); ; page = await fetchPage(page.meta.nextCursor)) {
        yield* page.data;
        if (!page.meta.hasMore) return;
      }
    },
  };
}

export function list<Item>(
  http: Http,
  name: RouteName,
  query: PageRequest & Record<string, unknown> = {},
  adapt = (item: Item) => item,
) {
  return listing<Item>(async (cursor = query.cursor) => {
    const { data, meta } = await http.page<Item>(name, { ...query, cursor });
    return { data: data.map(adapt), meta: { hasMore: meta.hasMore, nextCursor: meta.nextCursor } };
  });
}
