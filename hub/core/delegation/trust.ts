import { EVERYTHING } from '../../../protocol/constants.ts';
import type { Trust, TrustChange } from '../../../protocol/records/mesh.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Database } from '../../base/store/tables.ts';
import { type AuditStamp, audit } from '../audit/entries.ts';

/**
 * By default an agent may delegate to nobody but receive from anybody, so the owner need change only the delegator's
 * rules.
 */
const DEFAULT_TRUST: Trust = {
  canDelegateTo: [],
  canReceiveFrom: [EVERYTHING],
  maxDelegationDepth: 2,
  delegationsPerMinute: 60,
  visibility: 'granted',
};

export type TrustOf = (agent: string) => Trust;

export async function loadTrust(db: Database): Promise<TrustOf> {
  const rows = await db.selectFrom('trust').selectAll().execute();
  const rules = new Map<string, Trust>(rows.map((row) => [row.agent_id, JSON.parse(row.rules)]));
  return (agent) => rules.get(agent) ?? DEFAULT_TRUST;
}

export async function changeTrust(tx: Database, { agent, ...change }: TrustChange, stamp: AuditStamp): Promise<Trust> {
  const changed = { ...(await loadTrust(tx))(agent), ...change };
  const rules = JSON.stringify(changed);
  await tx
    .insertInto('trust')
    .values({ agent_id: agent, rules })
    .onConflict((conflict) => conflict.column('agent_id').doUpdateSet({ rules }))
    .execute();
  await audit(tx, { ...stamp, kind: 'trust.changed', subject: agent, details: changed });
  noteChange(tx, 'agents');
  return changed;
}
