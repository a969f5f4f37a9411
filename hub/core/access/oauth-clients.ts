// OAuth clients that have registered themselves (RFC 7591). Registering grants nothing: the owner still has to approve.
import { randomId } from '../../../protocol/random.ts';
import type { Database } from '../../base/store/tables.ts';

/** Anyone may register, so beyond this many clients the oldest that were never approved are deleted. */
const MAX_UNAPPROVED = 500;
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
const FORBIDDEN_SCHEMES = /^(javascript|data|vbscript|file|blob|about|ftp|wss?|view-source|filesystem):$/;

export interface OAuthClient {
  id: string;
  name: string;
  redirectUris: string[];
}

/** HTTPS, loopback, or an app's own scheme (RFC 8252). */
export function isRedirectUri(text: string): boolean {
  if (!/^[\x21-\x7e]+$/.test(text) || text.includes('#') || !URL.canParse(text)) return false;
  const { protocol, hostname, username } = new URL(text);
  return username === '' && (protocol === 'http:' ? LOOPBACK.includes(hostname) : !FORBIDDEN_SCHEMES.test(protocol));
}

/** The URI must match a registered one, except that a loopback URI may use any port (RFC 8252 section 7.3). */
export function mayRedirectTo({ redirectUris }: OAuthClient, uri: string): boolean {
  const portless = (text: string) => text.replace(/^(http:\/\/(?:\[::1\]|[^/:?]+)):\d+(?=[/?]|$)/, '$1');
  return isRedirectUri(uri) && redirectUris.some((registered) => portless(registered) === portless(uri));
}

export async function registerClient(
  tx: Database,
  { name, redirectUris }: Omit<OAuthClient, 'id'>,
  now: number,
): Promise<string> {
  const approved = tx.selectFrom('callers').select('client_id').where('client_id', 'is not', null);
  const newest = tx.selectFrom('oauth_clients').select('id').orderBy('created_at', 'desc').limit(MAX_UNAPPROVED);
  await tx.deleteFrom('oauth_clients').where('id', 'not in', approved).where('id', 'not in', newest).execute();
  const id = randomId('client');
  await tx
    .insertInto('oauth_clients')
    .values({ id, name, redirect_uris: JSON.stringify(redirectUris), created_at: now })
    .execute();
  return id;
}

export async function findClient(db: Database, id: string): Promise<OAuthClient | undefined> {
  const row = await db.selectFrom('oauth_clients').selectAll().where('id', '=', id).executeTakeFirst();
  return row && { id, name: row.name, redirectUris: JSON.parse(row.redirect_uris) };
}
