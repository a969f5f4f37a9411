// The dashboard's standing with the hub: a device like any other, with a key of its own and the owner's grant.
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Identity } from '../../../protocol/records/access.ts';
import { AIPError, AIPHub, browserStorage, type Page } from '../../sdk/index.ts';
import { machineName } from '../kit/format.ts';
import { Live } from '../kit/hub-connection.ts';
import { type Source, useLoaded, usePaged } from '../kit/loading.ts';

export const hub = new AIPHub({
  endpoint: location.origin,
  transport: 'websocket',
  storage: browserStorage('dashboard'),
});
export const live = new Live(hub);

export const Owner = createContext<Pick<Identity, 'id'>>({ id: '' });
export const useOwnId = () => useContext(Owner).id;

export const useHub = <Data>(load: () => Promise<Data>, source?: Source) => useLoaded(live, load, source);
export const useList = <Item>(fetchPage: (cursor?: string) => PromiseLike<Page<Item>>, source: Source) =>
  usePaged(live, fetchPage, source);

/** Gives nothing if this browser has no link and no standing. It throws if the link is bad or the hub is away. */
export async function signIn(invite?: string): Promise<Identity | undefined> {
  const known = await hub.me().catch((error: unknown) => {
    if (error instanceof AIPError && !error.retry) return undefined;
    throw error;
  });
  if (known?.scopes.includes('admin')) return known;
  if (!invite) return undefined;
  await hub.pair({ name: `Dashboard on ${machineName()}`, kind: 'dashboard', invite, reset: true });
  return signIn();
}
