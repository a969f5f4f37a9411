import type { Clock } from '../protocol/clock.ts';
import type { Callers } from './access/callers.ts';
import type { Pairing } from './access/pairing.ts';
import type { Refusals } from './access/refusals.ts';
import type { Agents } from './agents/registry.ts';
import type { AuditLog } from './audit/audit-log.ts';
import type { Buttons } from './buttons/buttons.ts';
import type { Stock } from './buttons/stock.ts';
import type { Compactor } from './context/compactor.ts';
import type { Deliveries } from './deliveries/deliveries.ts';
import type { Questions } from './deliveries/questions.ts';
import type { Allowance } from './invocations/allowance.ts';
import type { Invocations } from './invocations/invocations.ts';
import type { Usage } from './invocations/usage.ts';
import type { Mesh } from './mesh/mesh.ts';
import type { Doors } from './network/doors.ts';
import type { Push } from './push/push.ts';
import type { Replica } from './replicas/replica.ts';
import type { Pipeline } from './search/pipeline.ts';
import type { Search } from './search/search.ts';
import type { Environment } from './settings/layer.ts';
import type { Settings } from './settings/schema.ts';
import type { Speech } from './speech/speech.ts';
import type { Store } from './store/store.ts';
import type { Log } from './telemetry/log.ts';
import type { Sweeper } from './time/sweeper.ts';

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
  allowance: Allowance;
  deliveries: Deliveries;
  questions: Questions;
  speech: Speech;
  refusals: Refusals;
  buttons: Buttons;
  stock: Stock;
  doors: Doors;
  push: Push;
  usage: Usage;
  pipeline: Pipeline;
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
