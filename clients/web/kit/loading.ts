// Hooks that load data from the hub, and reload it when the hub reports a change.
import { useEffect, useRef, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import type { Page } from '../../sdk/index.ts';
import type { HubConnection, TopicFilter } from './hub-connection.ts';

export interface Loaded<Data> {
  /** The result of the last successful load, even if a later reload has failed. */
  data?: Data;
  error?: AIPError;
  reload(): void;
}

export interface LoadOptions {
  /** Identifies the query. When the key changes, the loaded data is dropped and loaded afresh. */
  key?: string;
  /** The topics whose changes trigger a reload. */
  reloadOn?: TopicFilter[];
  /** Turns off automatic reloading, even after a reconnection. */
  loadOnce?: boolean;
}

export function useLoaded<Data>(
  connection: HubConnection,
  load: () => Promise<Data>,
  { key = '', reloadOn = [], loadOnce }: LoadOptions = {},
): Loaded<Data> {
  const [state, setState] = useState<{ key: string; data?: Data; error?: AIPError }>({ key });
  const latest = useRef({ load, reload() {} });
  latest.current.load = load;

  useEffect(() => {
    let [isLoading, isStale, isDisposed] = [false, false, false];
    // Only one load runs at a time, so that an old response cannot overwrite a newer one.
    async function reload(): Promise<void> {
      isStale = true;
      if (isLoading) return;
      for (isLoading = true; isStale && !isDisposed; ) {
        isStale = false;
        const outcome = await latest.current.load().then(
          (data) => ({ data, error: undefined }),
          (error: unknown) => ({ error: asAIPError(error) }),
        );
        if (!isDisposed) setState((before) => ({ ...(before.key === key && before), key, ...outcome }));
      }
      isLoading = false;
    }
    latest.current.reload = reload;
    const unsubscribe = loadOnce ? undefined : connection.subscribe(reloadOn, reload);
    void reload();
    return () => {
      isDisposed = true;
      unsubscribe?.();
    };
  }, [connection, key]);

  return { ...(state.key === key && state), reload: () => latest.current.reload() };
}

export interface Paged<Item> extends Loaded<Item[]> {
  /** Loads the next page. Undefined when there are no more items. */
  loadMore?(): void;
}

/** Loads only the first page of a list, and further pages on request. A reload fetches all the pages shown. */
export function usePaged<Item>(
  connection: HubConnection,
  fetchPage: (cursor?: string) => PromiseLike<Page<Item>>,
  options: LoadOptions,
): Paged<Item> {
  const requested = useRef({ key: options.key, pages: 1 });
  if (requested.current.key !== options.key) requested.current = { key: options.key, pages: 1 };

  async function load() {
    let page = await fetchPage();
    const items = [...page.data];
    for (let count = 1; count < requested.current.pages && page.meta.hasMore; count++) {
      page = await fetchPage(page.meta.nextCursor);
      items.push(...page.data);
    }
    return { items, hasMore: page.meta.hasMore };
  }

  const { data, error, reload } = useLoaded(connection, load, options);
  function loadMore(): void {
    requested.current.pages++;
    reload();
  }
  return { data: data?.items, error, reload, loadMore: data?.hasMore ? loadMore : undefined };
}
