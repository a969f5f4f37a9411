import { z } from 'zod';
import { claimsOf, verifyLog } from '../../../protocol/audit/verify.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { nothing } from '../../../protocol/fields.ts';
import { auditFilter, signedCheckpoint } from '../../../protocol/records/audit.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import type { Store } from '../../base/store/store.ts';
import type { AuditLog } from '../../core/audit/audit-log.ts';
import { inclusionProofOf, lastCheckpoint } from '../../core/audit/checkpoints.ts';
import { listEntries, sha256 } from '../../core/audit/entries.ts';
import { type Operation, operation } from './operation.ts';

const verification = z.object({ checkpoints: z.array(signedCheckpoint).max(1000).optional() });

export function auditOperations({ store, auditLog }: { store: Store; auditLog: AuditLog }): Operation[] {
  return [
    operation('audit.list', { needs: 'admin', input: auditFilter.extend(pageRequest.shape) }, (query) =>
      listEntries(store.read, query),
    ),

    operation('audit.keys', { needs: 'nothing', input: nothing }, async () => ({
      data: await auditLog.keys(),
    })),

    operation('audit.rotate', { needs: 'admin', input: nothing }, async (_, { caller }) => ({
      data: await auditLog.rotate(caller.id),
    })),

    operation('audit.checkpoint', { needs: 'admin', input: nothing }, async () => {
      await auditLog.sign();
      const { signed } = (await lastCheckpoint(store.read)) ?? {};
      if (!signed) throw new AIPError('not_found', 'The audit log is still empty.');
      return { data: { ...claimsOf(signed), signed } };
    }),

    operation(
      'audit.stretch',
      { needs: 'admin', input: z.object({ after: z.int().optional() }) },
      async ({ after }) => ({ data: await auditLog.stretch(after) }),
    ),

    operation('audit.verify', { needs: 'admin', input: verification }, async ({ checkpoints }) => ({
      data: await verifyLog(auditLog, sha256, checkpoints),
    })),

    operation('audit.proof', { needs: 'admin', input: z.object({ seq: z.int() }) }, async ({ seq }) => {
      await auditLog.sign();
      return { data: await inclusionProofOf(store.read, seq) };
    }),
  ];
}
