// The dashboard's client for the hub. It pairs like any other device, with its own key and the owner's grant.
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Identity } from '../../../protocol/records/access.ts';
import { AIPError, AIPHub, browserStorage, type Page } from '../../sdk/index.ts';
import { defaultDeviceName } from '../kit/format.ts';
import { HubConnection } from '../kit/hub-connection.ts';
import { type LoadOptions, useLoaded, usePaged } from '../kit/loading.ts';

export const hub = new AIPHub({
  endpoint: location.origin,
  transport: 'websocket',
  storage: browserStorage('dashboard'),
});
export const connection = new HubConnection(hub);

export const OwnerContext = createContext<Pick<Identity, 'id'>>({ id: '' });
export const useOwnId = () => useContext(OwnerContext).id;

export const useHub = <Data>(load: () => Promise<Data>, options?: LoadOptions) => useLoaded(connection, load, options);
export const useList = <Item>(fetchPage: (cursor?: string) => PromiseLike<Page<Item>>, options: LoadOptions) =>
  usePaged(connection, fetchPage, options);

/**
 * Returns the dashboard's identity, pairing with `invite` if necessary, or undefined if this browser is not signed in
 * and has no invite. Throws if the invite is invalid or the hub is unreachable.
 */
export async function signIn(invite?: string): Promise<Identity | undefined> {
  const identity = await hub.me().catch((error: unknown) => {
    if (error instanceof AIPError && !error.retry) return undefined;
    throw error;
  });
  if (identity?.scopes.includes('admin')) return identity;
  if (!invite) return undefined;
  await hub.pair({ name: `Dashboard on ${defaultDeviceName()}`, kind: 'dashboard', invite, reset: true });
  return signIn();
}
