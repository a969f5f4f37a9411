// Authorisation checks on a caller's grant. Every access to a session or an agent goes through them.
import { DEFAULT_SESSION_ALIAS, EVERYTHING, FIRST_SESSION } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Grant, Identity, Scope } from '../../../protocol/records/access.ts';

/** A device or an API key that has proved who it is. */
export type Caller = Identity;

export const OWNER_GRANT: Grant = { sessions: [EVERYTHING], agents: [EVERYTHING], scopes: ['admin'] };

export const isOwner = (grant: Grant) => grant.scopes.includes('admin');

export const covers = (ids: string[], id: string) => ids.includes(EVERYTHING) || ids.includes(id);
export const namedIn = (ids: string[]) => ids.filter((id) => id !== EVERYTHING);

export const mayUseSession = (grant: Grant, id: string) => covers(grant.sessions, id);
export const mayUseAgent = (grant: Grant, id: string) => covers(grant.agents, id);
export const hasScope = (grant: Grant, scope: Scope) => isOwner(grant) || grant.scopes.includes(scope);

export const defaultSessionOf = (grant: Grant) => namedIn(grant.sessions)[0] ?? FIRST_SESSION;

/** The sessions to which a query must be confined, or `undefined` for all. */
export const sessionsOf = (grant: Grant) => (grant.sessions.includes(EVERYTHING) ? undefined : grant.sessions);

export function requireScope(grant: Grant, scope: Scope): void {
  if (hasScope(grant, scope)) return;
  if (scope === 'admin') throw new AIPError('forbidden', 'Only the owner of the hub may do this.');
  throw forbidden(`This needs the "${scope}" scope, which the caller lacks.`);
}

/**
 * Resolves a session's name in a request to its id. Throws if the grant does not cover the session, without revealing
 * whether it exists.
 */
export function authoriseSession(grant: Grant, name: string): string {
  const id = name === DEFAULT_SESSION_ALIAS ? defaultSessionOf(grant) : name;
  if (!mayUseSession(grant, id)) throw forbidden(`The session ${id} is outside the caller's grant.`);
  return id;
}

export function authoriseAgent(grant: Grant, id: string): string {
  if (!mayUseAgent(grant, id)) throw forbidden(`The agent ${id} is outside the caller's grant.`);
  return id;
}

export function requireEverySession(grant: Grant): void {
  if (sessionsOf(grant)) throw forbidden('Making or deleting a session needs a grant for all sessions.');
}

export const forbidden = (message: string) =>
  new AIPError('forbidden', message, { hint: 'The owner can widen a grant: see `aip devices grant --help`.' });
