import { z } from 'zod';
import { line, reference } from '../fields.ts';

export const AUDIT_KINDS = [
  'device.approved',
  'device.denied',
  'key.created',
  'grant.changed',
  'revocation',
  'agent.approved',
  'agent.removed',
  'trust.changed',
  'invocation',
  'delegation',
  'action',
  'answer',
  'audit.rotated',
  'audit.trimmed',
] as const;

const dateOrTime = z.union(
  [z.iso.datetime({ offset: true }), z.iso.date()],
  'must be a date such as 2030-03-05, or a time',
);

export const auditFilter = z.object({
  kind: z.enum(AUDIT_KINDS).optional(),
  actor: reference.optional(),
  subject: reference.optional(),
  since: dateOrTime.optional(),
  until: dateOrTime.optional(),
});

/** A compact JWS. */
export const signedCheckpoint = line(2048).regex(/^[\w-]+\.[\w-]+\.[\w-]+$/, 'must be a checkpoint of the audit log');

/** The signed payload of a checkpoint. */
export const checkpointClaims = z.object({
  hub: z.string(),
  first: z.int(),
  last: z.int(),
  /** The root of the Merkle tree over the entries from `first` to `last`. */
  root: z.string(),
  /** The SHA-256 of the previous checkpoint. */
  previous: z.string().nullable(),
  at: z.string(),
});

export type AuditKind = (typeof AUDIT_KINDS)[number];
export type AuditFilter = z.infer<typeof auditFilter>;
export type CheckpointClaims = z.infer<typeof checkpointClaims>;

export interface AuditEntry {
  seq: number;
  at: string;
  kind: AuditKind;
  /** Who did it: a device, a key, an agent, or `hub`. */
  actor: string;
  /** The device, agent or invocation that the entry concerns. */
  subject: string;
  details: Record<string, unknown>;
  /** The entry's leaf hash in the Merkle tree. */
  hash: string;
}

export interface Checkpoint extends CheckpointClaims {
  signed: string;
}

/** Shows anyone who has the hub's public keys that an entry is in the log. */
export interface InclusionProof {
  entry: AuditEntry;
  /** The sibling hashes on the path from the leaf to the root. */
  path: string[];
  checkpoint: string;
}

/** One page of the log, as stored. If the page has checkpoints, its entries end where the last checkpoint ends. */
export interface Stretch {
  checkpoints: string[];
  entries: AuditEntry[];
  /** Pass this as `after` to get the next page. */
  next?: number;
}

export interface PublicKeys {
  keys: (JsonWebKey & { kid: string })[];
}

export interface AuditFault {
  kind: 'edited' | 'moved' | 'removed' | 'rewritten' | 'forged' | 'cut off';
  first?: number;
  last?: number;
  message: string;
}

export interface AuditVerdict {
  ok: boolean;
  entries: number;
  checkpoints: number;
  /** The newest entries, which no checkpoint covers yet. */
  unsigned: number;
  faults: AuditFault[];
}
