import { DEFAULT_SESSION_ALIAS, EVERYTHING, FIRST_SESSION } from '../../../protocol/constants.ts';
import type { Grant, GrantRequest } from '../../../protocol/records/access.ts';
import type { Parts } from '../../app/parts.ts';
import { namedIn } from '../../core/access/grants.ts';
import { requireSession } from '../../core/memory/sessions/sessions.ts';

export const deviceGrant = ({ settings }: Parts): Grant => ({
  sessions: [FIRST_SESSION],
  agents: [settings.defaultAgent],
  scopes: ['invoke', 'read', 'write'],
});

/** Reaching the person is what an MCP client is let in for. */
export const mcpGrant = (parts: Parts): Grant => ({
  ...deviceGrant(parts),
  scopes: ['invoke', 'read', 'write', 'announce', 'ask'],
});

export const KEY_GRANT: Grant = { sessions: [EVERYTHING], agents: [EVERYTHING], scopes: ['invoke', 'read', 'write'] };

/** Fills a request in from `base`. What it names must exist, so that a slip shows now and not at the first press. */
export async function grantFrom(request: GrantRequest, base: Grant, { store, agents }: Parts): Promise<Grant> {
  const sessions = request.sessions?.map((id) => (id === DEFAULT_SESSION_ALIAS ? FIRST_SESSION : id));
  for (const id of namedIn(sessions ?? [])) await requireSession(store.read, id);
  for (const id of namedIn(request.agents ?? [])) if (!agents.isAuto(id)) await agents.lookUp(id, store.read);

  const scopes = request.scopes ?? base.scopes;
  // An owner can widen any grant, its own included, so a narrower one would only mislead.
  const widest = scopes.includes('admin') ? [EVERYTHING] : [];
  return {
    sessions: [...new Set([...(sessions ?? base.sessions), ...widest])],
    agents: [...new Set([...(request.agents ?? base.agents), ...widest])],
    scopes: [...new Set(scopes)],
  };
}
