import type { Clock } from '../../protocol/clock.ts';
import type { Environment } from '../base/settings/layer.ts';
import type { Settings } from '../base/settings/schema.ts';
import type { Store } from '../base/store/store.ts';
import type { Log } from '../base/telemetry/log.ts';
import type { Callers } from '../core/access/callers.ts';
import type { Pairing } from '../core/access/pairing.ts';
import type { RateLimiter } from '../core/access/rate-limiter.ts';
import type { Refusals } from '../core/access/refusals.ts';
import type { Agents } from '../core/agents/registry.ts';
import type { AuditLog } from '../core/audit/audit-log.ts';
import type { Mesh } from '../core/delegation/mesh.ts';
import type { Deliveries } from '../core/deliveries/deliveries.ts';
import type { Questions } from '../core/deliveries/questions.ts';
import type { Invocations } from '../core/invocations/invocations.ts';
import type { Usage } from '../core/invocations/usage.ts';
import type { Compactor } from '../core/memory/context/compactor.ts';
import type { Indexer } from '../core/memory/search/indexer.ts';
import type { Search } from '../core/memory/search/search.ts';
import type { ButtonBridge } from '../features/buttons/button-bridge.ts';
import type { Buttons } from '../features/buttons/buttons.ts';
import type { Push } from '../features/push/push.ts';
import type { Replica } from '../features/replicas/replica.ts';
import type { Speech } from '../features/voice/speech.ts';
import type { Listeners } from '../gateway/listeners/listeners.ts';
import type { Sweeper } from './sweeper.ts';

/** The parts of a running hub that operations work with. `wiring.ts` makes them. */
export interface Parts {
  settings: Settings;
  env: Environment;
  clock: Clock;
  log: Log;
  store: Store;
  callers: Callers;
  pairing: Pairing;
  agents: Agents;
  invocations: Invocations;
  rateLimiter: RateLimiter;
  deliveries: Deliveries;
  questions: Questions;
  speech: Speech;
  refusals: Refusals;
  buttons: Buttons;
  stock: ButtonBridge;
  listeners: Listeners;
  push: Push;
  usage: Usage;
  indexer: Indexer;
  search: Search;
  compactor: Compactor;
  mesh: Mesh;
  auditLog: AuditLog;
  sweeper: Sweeper;
  /** The id of the key in this hub's `admin.key`. */
  ownerKeyId: string;
  /** Set on a database that other hubs may share. */
  replica?: Replica;
  /** Whether it has a link to this hub. */
  isOnline(callerId: string): boolean;
}
