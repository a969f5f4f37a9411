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

/** For the owner. */
export function auditOn(http: Http) {
  return {
    /** The newest first. */
    list: (query?: AuditFilter & PageRequest) => list<AuditEntry>(http, 'audit.list', query),
    /** Signs the log as it is now. Keep its `signed` somewhere else. */
    checkpoint: () => http.call<Checkpoint>('audit.checkpoint'),
    proof: (seq: number) => http.call<InclusionProof>('audit.proof', { seq }),
    /** The hub's own word on its log. `aip audit verify` checks for itself. */
    verify: (kept?: { checkpoints?: string[] }) => http.call<AuditVerdict>('audit.verify', kept),
    /** The log with its checkpoints, a part at a time. */
    stretch: (after?: number) => http.call<Stretch>('audit.stretch', { after }),
    keys: () => http.call<PublicKeys>('audit.keys'),
    rotate: () => http.call<{ retired: string; kid: string }>('audit.rotate'),
  };
}
