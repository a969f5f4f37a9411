// The tables as the latest migration leaves them. Times are Unix milliseconds; flags are 0 or 1.
import type { Generated, Kysely } from 'kysely';
import type { DeviceKind } from '../../protocol/records/access.ts';
import type { BlockType } from '../../protocol/records/blocks.ts';

/** Orders rows by creation, whatever the clock did. */
type Sequence = Generated<number>;
type Json = string;
type Flag = 0 | 1;

interface Tag {
  owner_id: string;
  tag: string;
  position: number;
}

export interface Tables {
  hub: { id: string; created_at: number };

  /** Devices and API keys. */
  callers: {
    seq: Sequence;
    id: string;
    kind: DeviceKind | 'key';
    name: string;
    status: 'active' | 'revoked';
    permissions: Json;
    thumbprint: string | null;
    secret_hash: string | null;
    created_at: number;
    last_seen_at: number | null;
  };
  access_tokens: { secret_hash: string; caller_id: string; expires_at: number };
  invites: { secret_hash: string; permissions: Json; expires_at: number };
  pairings: {
    user_code: string;
    status: 'pending' | 'approved' | 'denied';
    name: string;
    kind: DeviceKind;
    address: string;
    thumbprint: string | null;
    /** Only in the OAuth device grant, where the row outlives the decision until the device has fetched it. */
    device_code_hash: string | null;
    device_id: string | null;
    expires_at: number;
  };

  sessions: {
    seq: Sequence;
    id: string;
    name: string;
    default_agent: string | null;
    total_tokens: Generated<number>;
    block_count: Generated<number>;
    invocation_count: Generated<number>;
    compaction_count: Generated<number>;
    created_at: number;
    updated_at: number;
  };
  blocks: {
    seq: Sequence;
    id: string;
    session_id: string;
    type: BlockType;
    tokens: number;
    pinned: Flag;
    importance: number;
    compaction_level: Generated<number>;
    source: Json | null;
    created_at: number;
    content: Json;
  };
  session_tags: Tag;
  block_tags: Tag;

  agents: { id: string; settings: Json; created_at: number };
  list_items: { seq: Sequence; session_id: string; list: string; item: string };
  /** A question that the assistant has asked back, and the request it belongs to. */
  follow_ups: { session_id: string; request: Json; expires_at: number };

  invocations: {
    seq: Sequence;
    id: string;
    caller_id: string;
    request_id: string;
    fingerprint: string;
    agent_id: string;
    session_id: string | null;
    /** Set before anything that may have an effect. A run with this set is never started again. */
    begun: Flag;
    accepted_at: number;
    ended_at: number | null;
    /** Until the end. */
    request: Json | null;
    /** From the end. */
    ending: Json | null;
  };
  /** Streams that are owed. */
  deliveries: {
    seq: Sequence;
    caller_id: string;
    stream_id: string;
    kind: 'reply';
    expires_at: number;
  };
}

export type Database = Kysely<Tables>;
