import { Hono } from 'hono';
import type { Clock } from '../../../protocol/clock.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Store } from '../../base/store/store.ts';
import type { Health } from '../../base/telemetry/hooks.ts';
import { requireScope } from '../../core/access/grants.ts';
import { lastCheckpoint } from '../../core/audit/checkpoints.ts';
import type { Cluster } from '../../core/lifecycle/cluster.ts';
import type { Authenticator } from './authenticator.ts';
import type { HttpEnv } from './context.ts';

const toIsoTime = (ms?: number) => (ms === undefined ? null : new Date(ms).toISOString());

interface HealthOptions {
  store: Store;
  clock: Clock;
  cluster: Cluster;
  lastSweepAt(): number | undefined;
}

export class HealthCheck {
  readonly #options: HealthOptions;

  constructor(options: HealthOptions) {
    this.#options = options;
  }

  get isWritable(): boolean {
    const { store, cluster } = this.#options;
    return !store.fault && cluster.isMember;
  }

  /** After a storage fault this tries a write, so that a recovery is reported even if no other request writes. */
  async report(): Promise<Health> {
    const { store, clock, cluster, lastSweepAt } = this.#options;
    if (store.fault) {
      const probe = store.write(async (tx) => {
        await tx.deleteFrom('hub_keys').where('purpose', '=', 'probe').execute();
        await tx
          .insertInto('hub_keys')
          .values({ purpose: 'probe', secret: String(clock.now()) })
          .execute();
        noteChange(tx, 'keys');
      });
      await probe.catch(() => {});
    }
    const connected = this.isWritable;
    const checkpoint = connected ? await lastCheckpoint(store.read) : undefined;
    return {
      status: connected ? 'healthy' : 'unhealthy',
      storage: { type: store.channel ? 'postgres' : 'sqlite', connected, fault: store.fault?.message },
      checkpoint: { lastSequence: checkpoint?.last ?? null, lastCreatedAt: toIsoTime(checkpoint?.at) },
      retention: { lastSweepAt: toIsoTime(lastSweepAt()) },
      replicas: cluster.members?.length,
    };
  }
}

/** Anyone may ask whether the hub is healthy. The details need the `monitor` scope. */
export function healthRoutes({
  health,
  authenticator,
}: {
  health: HealthCheck;
  authenticator: Authenticator;
}): Hono<HttpEnv> {
  return new Hono<HttpEnv>().get('/-/health', async (c) => {
    const hasCredentials = Boolean(c.req.header('authorization') ?? c.req.header('x-api-key'));
    if (hasCredentials) requireScope(await authenticator.authenticate(c), 'monitor');
    const report = await health.report();
    const { status, storage } = report;
    // The details would tell anyone on the network when somebody is at home.
    const shown = hasCredentials ? report : { status, storage: { type: storage.type, connected: storage.connected } };
    return c.json(shown, status === 'healthy' ? 200 : 503);
  });
}
