import { z } from 'zod';
import { claimsOf, verifyLog } from '../../../protocol/audit/verify.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { nothing } from '../../../protocol/fields.ts';
import { auditFilter, signedCheckpoint } from '../../../protocol/records/audit.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import { lastCheckpoint, proofOf } from '../../core/audit/checkpoints.ts';
import { listEntries, sha256 } from '../../core/audit/entries.ts';
import { operation } from './operation.ts';

const verification = z.object({ checkpoints: z.array(signedCheckpoint).max(1000).optional() });

export const AUDIT_OPERATIONS = [
  operation('audit.list', { needs: 'admin', input: auditFilter.extend(pageRequest.shape) }, (query, { store }) =>
    listEntries(store.read, query),
  ),

  operation('audit.keys', { needs: 'nothing', input: nothing }, async (_, { auditLog }) => ({
    data: await auditLog.keys(),
  })),

  operation('audit.rotate', { needs: 'admin', input: nothing }, async (_, { auditLog, caller }) => ({
    data: await auditLog.rotate(caller.id),
  })),

  operation('audit.checkpoint', { needs: 'admin', input: nothing }, async (_, { auditLog, store }) => {
    await auditLog.sign();
    const { signed } = (await lastCheckpoint(store.read)) ?? {};
    if (!signed) throw new AIPError('not_found', 'The audit log is still empty.');
    return { data: { ...claimsOf(signed), signed } };
  }),

  operation(
    'audit.stretch',
    { needs: 'admin', input: z.object({ after: z.int().optional() }) },
    async ({ after }, { auditLog }) => ({ data: await auditLog.stretch(after) }),
  ),

  operation('audit.verify', { needs: 'admin', input: verification }, async ({ checkpoints }, { auditLog }) => ({
    data: await verifyLog(auditLog, sha256, checkpoints),
  })),

  operation(
    'audit.proof',
    { needs: 'admin', input: z.object({ seq: z.int() }) },
    async ({ seq }, { auditLog, store }) => {
      await auditLog.sign();
      return { data: await proofOf(store.read, seq) };
    },
  ),
];
