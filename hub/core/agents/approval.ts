import type { Selectable } from 'kysely';
import type { AgentPermissions, AgentRecord, AgentSettings } from '../../../protocol/records/agents.ts';
import { withoutKey } from '../../base/http-client/credentials.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Database, Tables } from '../../base/store/tables.ts';
import { type AuditStamp, audit } from '../audit/entries.ts';
import { changesBetween, manifestHash } from './manifests.ts';

/** What the owner has approved of an agent. */
export interface Approval {
  /** The approved manifest. Absent until the agent has first presented one. */
  manifest?: unknown;
  /** Overrides the permissions in the agent's settings. */
  permissions?: AgentPermissions;
  /** A different manifest that the agent has presented since, which awaits approval. */
  pending?: unknown;
}

/**
 * An approval applies to an agent with particular settings. When the owner changes them, the approval starts afresh.
 */
const hashOf = (settings: AgentSettings) => manifestHash(withoutKey(settings));

export async function loadApprovals(db: Database): Promise<(id: string, settings: AgentSettings) => Approval> {
  const rows = await db.selectFrom('approvals').selectAll().execute();
  return (id, settings) => {
    const row = rows.find((each) => each.agent_id === id && each.settings_hash === hashOf(settings));
    const [manifest, permissions, pending] = [row?.manifest, row?.permissions, row?.pending].map((json) =>
      json ? JSON.parse(json) : undefined,
    );
    return { manifest, permissions, pending };
  };
}

export async function saveApproval(
  tx: Database,
  { id, settings, approval }: { id: string; settings: AgentSettings; approval: Approval },
  stamp?: AuditStamp,
): Promise<void> {
  const json = (value: unknown) => JSON.stringify(value) ?? null;
  const row: Selectable<Tables['approvals']> = {
    agent_id: id,
    settings_hash: hashOf(settings),
    manifest: json(approval.manifest),
    permissions: json(approval.permissions),
    pending: json(approval.pending),
  };
  await tx
    .insertInto('approvals')
    .values(row)
    .onConflict((conflict) => conflict.column('agent_id').doUpdateSet(row))
    .execute();
  noteChange(tx, 'agents');
  if (!stamp) return;
  const { manifest, permissions = settings.permissions } = approval;
  const details = {
    type: settings.type,
    manifestHash: manifest === undefined ? undefined : manifestHash(manifest),
    permissions,
  };
  await audit(tx, { ...stamp, kind: 'agent.approved', subject: id, details });
}

export function describePending({ manifest, pending }: Approval): AgentRecord['pending'] {
  return pending === undefined
    ? undefined
    : { manifestHash: manifestHash(pending), changes: changesBetween(manifest, pending) };
}
