import type {
  AuditEntry,
  AuditFilter,
  AuditVerdict,
  Checkpoint,
  InclusionProof,
  PublicKeys,
  Stretch,
} from '../../protocol/records/audit.ts';
import type { PageRequest } from '../../protocol/records/pages.ts';
import type { Http } from './http.ts';
import { list } from './listing.ts';

/** The audit log operations. They are for the owner only. */
export function auditOn(http: Http) {
  return {
    /** The newest first. */
    list: (query?: AuditFilter & PageRequest) => list<AuditEntry>(http, 'audit.list', query),
    /** Signs the log as it is now. Store the result's `signed` somewhere other than the hub. */
    checkpoint: () => http.call<Checkpoint>('audit.checkpoint'),
    proof: (seq: number) => http.call<InclusionProof>('audit.proof', { seq }),
    /** Has the hub verify its own log. `aip audit verify` verifies on the client instead. */
    verify: (kept?: { checkpoints?: string[] }) => http.call<AuditVerdict>('audit.verify', kept),
    /** Returns one page of the log, with its checkpoints. */
    stretch: (after?: number) => http.call<Stretch>('audit.stretch', { after }),
    keys: () => http.call<PublicKeys>('audit.keys'),
    rotate: () => http.call<{ retired: string; kid: string }>('audit.rotate'),
  };
}
