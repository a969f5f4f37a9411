// Data from the hub that keeps itself current.
import { useEffect, useRef, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import type { Page } from '../../sdk/index.ts';
import type { Interest, Live } from './hub-connection.ts';

export interface Loaded<Data> {
  /** The last that was had, even if loading it again has failed since. */
  data?: Data;
  error?: AIPError;
  reload(): void;
}

export interface Source {
  /** When it changes, what was had is dropped. */
  key?: string;
  on?: Interest[];
  /** It is not loaded again after a time offline. */
  isOnce?: boolean;
}

export function useLoaded<Data>(
  live: Live,
  load: () => Promise<Data>,
  { key = '', on = [], isOnce }: Source = {},
): Loaded<Data> {
  const [state, setState] = useState<{ key: string; data?: Data; error?: AIPError }>({ key });
  const latest = useRef({ load, reload() {} });
  latest.current.load = load;

  useEffect(() => {
    let [isLoading, isStale, isOver] = [false, false, false];
    // One at a time, so that an old answer cannot overtake a new one.
    async function reload(): Promise<void> {
      isStale = true;
      if (isLoading) return;
      for (isLoading = true; isStale && !isOver; ) {
        isStale = false;
        const outcome = await latest.current.load().then(
          (data) => ({ data, error: undefined }),
          (error: unknown) => ({ error: asAIPError(error) }),
        );
        if (!isOver) setState((before) => ({ ...(before.key === key && before), key, ...outcome }));
      }
      isLoading = false;
    }
    latest.current.reload = reload;
    const stopListening = isOnce ? undefined : live.on(on, reload);
    void reload();
    return () => {
      isOver = true;
      stopListening?.();
    };
  }, [live, key]);

  return { ...(state.key === key && state), reload: () => latest.current.reload() };
}

export interface Paged<Item> extends Loaded<Item[]> {
  /** Set while there are further items. */
  more?(): void;
}

/** The first page of a list, however long that is, and further ones on request. */
export function usePaged<Item>(
  live: Live,
  fetchPage: (cursor?: string) => PromiseLike<Page<Item>>,
  source: Source,
): Paged<Item> {
  const wanted = useRef({ key: source.key, pages: 1 });
  if (wanted.current.key !== source.key) wanted.current = { key: source.key, pages: 1 };

  async function load() {
    let page = await fetchPage();
    const items = [...page.data];
    for (let count = 1; count < wanted.current.pages && page.meta.hasMore; count++) {
      page = await fetchPage(page.meta.nextCursor);
      items.push(...page.data);
    }
    return { items, hasMore: page.meta.hasMore };
  }

  const { data, error, reload } = useLoaded(live, load, source);
  function more(): void {
    wanted.current.pages++;
    reload();
  }
  return { data: data?.items, error, reload, more: data?.hasMore ? more : undefined };
}
