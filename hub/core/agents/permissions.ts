import type { AgentPermissions } from '../../../protocol/records/agents.ts';

export const FULL_PERMISSIONS: AgentPermissions = { 'context:read': true, 'context:write': true };

export function permits(
  permissions: AgentPermissions,
  name: 'context:read' | 'context:write',
  session: string,
): boolean {
  const granted = permissions[name] ?? false;
  if (typeof granted === 'boolean') return granted;
  return granted.scope.some((scope) => ['*', 'session:*', `session:${session}`].includes(scope));
}

/**
 * The default permissions of a dial-in agent: it may read the sessions in its device's grant, and answer in any
 * session.
 */
export const permissionsWithin = (sessions: string[]): AgentPermissions => ({
  ...FULL_PERMISSIONS,
  'context:read': { scope: sessions.map((session) => `session:${session}`) },
});

/** Returns `undefined` if every session is readable. */
export function readableSessions(permissions: AgentPermissions): string[] | undefined {
  const granted = permissions['context:read'] ?? false;
  if (permits(permissions, 'context:read', '*')) return undefined;
  return typeof granted === 'boolean' ? [] : granted.scope.map((scope) => scope.slice('session:'.length));
}
