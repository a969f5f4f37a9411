import { mkdirSync } from 'node:fs';
import { createBroker } from '../../firmware-bridge/mqtt/broker.ts';
import { XIAOZHI_PATHS } from '../../firmware-bridge/xiaozhi/activation.ts';
import type { Clock } from '../../protocol/clock.ts';
import { AUTO, LINK_PATH, SECOND_MS } from '../../protocol/constants.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import { LINK_SECONDS } from '../../protocol/pages.ts';
import type { OpenLink } from '../../protocol/pipe.ts';
import type { Invite } from '../../protocol/records/access.ts';
import type { NetworkRecord } from '../../protocol/records/network.ts';
import { openStore } from '../base/drivers/open.ts';
import type { Environment } from '../base/settings/layer.ts';
import type { Settings } from '../base/settings/schema.ts';
import type { Health, Hooks } from '../base/telemetry/hooks.ts';
import type { Log } from '../base/telemetry/log.ts';
import { Observer } from '../base/telemetry/observer.ts';
import { type MachineClock, machineClock, SteadyClock } from '../base/time/steady-clock.ts';
import { Authorizations } from '../core/access/authorizations.ts';
import { DeviceGrant } from '../core/access/device-grant.ts';
import { HttpProofs } from '../core/access/dpop.ts';
import { OWNER_GRANT } from '../core/access/grants.ts';
import { createInvite } from '../core/access/invites.ts';
import { ownNonces } from '../core/access/nonces.ts';
import { Origins } from '../core/access/origins.ts';
import { movingDeadlines } from '../core/deliveries/clock-jumps.ts';
import type { Metrics } from '../features/metrics/prometheus.ts';
import { xiaozhiEntrance } from '../features/xiaozhi/feature.ts';
import { healthOf, isWritable } from '../gateway/http/health.ts';
import { requestListener } from '../gateway/http/http.ts';
import { type SocketHandler, upgradeListener } from '../gateway/links/websocket.ts';
import { describeNetwork } from '../gateway/listeners/describe.ts';
import { type Addresses, hostNames } from '../gateway/listeners/listeners.ts';
import { type Wired, wire } from './build-core.ts';
import { checkAgents } from './check-settings.ts';

export interface HubOptions {
  settings: Settings;
  log: Log;
  /** Where agents' keys are looked up. */
  env: Environment;
  clock?: Clock | MachineClock;
  hooks?: Hooks;
}

export interface Hub {
  /** As reached from this machine. */
  addresses: Addresses;
  /** As devices reach it. */
  network(): NetworkRecord;
  health(): Promise<Health>;
  /** Makes the secret of a link to the dashboard. */
  inviteOwner(): Promise<Invite>;
  /** For a transport of the caller's own. */
  openLink: OpenLink;
  stop(): Promise<void>;
}

/** Starts a hub. If that fails, nothing is left open. */
export async function startHub({ settings, env, clock: machine = machineClock, ...given }: HubOptions): Promise<Hub> {
  const observer = new Observer(given.hooks ? [given.hooks] : [], given.log, settings.log.level);
  const { log } = observer;
  // Replicas date things for one another, so there no one of them can put a jump right.
  const clock = 'awake' in machine && !settings.storage ? new SteadyClock(machine) : machine;
  const undo: (() => unknown)[] = [];
  async function stop(): Promise<void> {
    for (const step of undo.splice(0).reverse()) await step();
  }

  try {
    checkAgents(settings, env);
    makeFolder(settings.data);
    const store = await openStore(settings, log);
    undo.push(() => store.close());
    const parts = await wire({ settings, log, env, clock, store, observer });
    if (!parts.agents.find(settings.defaultAgent) && settings.defaultAgent !== AUTO)
      log.warn(`there is no agent ${settings.defaultAgent}, the "defaultAgent"`);
    if (clock instanceof SteadyClock) {
      const moveDeadlines = await movingDeadlines(parts, clock.now());
      clock.onJump = (...jump) =>
        moveDeadlines(...jump).then(() => void Promise.allSettled([parts.timers.start(), parts.questions.start()]));
    }
    await open(parts, await observe(parts, undo), undo);

    return {
      addresses: parts.listeners.addressesAt(),
      network: () => describeNetwork(parts),
      health: () => healthOf(parts),
      inviteOwner: () => store.write((tx) => createInvite(tx, OWNER_GRANT, clock.now() + LINK_SECONDS * SECOND_MS)),
      openLink: (pipe) => parts.links.open(pipe),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Adds the hub's own hooks, as far as they are wanted. */
async function observe(parts: Wired, undo: (() => unknown)[]): Promise<Metrics | undefined> {
  const { settings, observer, links, invocations } = parts;
  const { url, apiKeyEnv } = settings.tracing;
  if (url) {
    const tracing = new (await import('../features/tracing/otlp.ts')).OtlpExporter({ url, apiKeyEnv }, parts);
    observer.add({ tracing });
    undo.push(() => tracing.flush());
  }
  if (!settings.metrics.enabled) return undefined;
  const levels = { links: () => links.size, running: () => invocations.running, isWritable: () => isWritable(parts) };
  const metrics = (await import('../features/metrics/prometheus.ts')).createMetrics(levels);
  observer.add(metrics.hooks);
  return metrics;
}

/** Opens the hub's ports, and notes in `undo` how to close them. */
async function open(parts: Wired, metrics: Metrics | undefined, undo: (() => unknown)[]): Promise<void> {
  const { settings, listeners, links, stock, refusals, invocations, questions, timers, toolServers, speech, replica } =
    parts;
  const openLink: OpenLink = (pipe) => links.open(pipe);
  const origins = new Origins(settings, hostNames(settings, listeners.localName));
  const request = requestListener({
    ...parts,
    origins,
    metrics,
    proofs: new HttpProofs((await replica?.nonces()) ?? ownNonces(parts.clock)),
    deviceGrant: new DeviceGrant(parts),
    authorizations: new Authorizations(parts),
  });
  const entrances = new Map<string, SocketHandler>([
    [LINK_PATH, () => openLink],
    [XIAOZHI_PATHS.socket, xiaozhiEntrance(parts)],
  ]);
  const upgrade = upgradeListener({ ...parts, origins, entrances, heartbeatMs: settings.links.heartbeatMs });
  const broker = await createBroker({
    openLink,
    stock: stock.clients,
    originAt: (address) => settings.publicUrl ?? listeners.addressesAt(address).http,
    onRefusal: (address, reason) => refusals.note({ address }, reason),
    onSubscription: () => stock.flushReplies(),
  });

  undo.push(() =>
    listeners.close(async () => {
      parts.sweeper.stop();
      await invocations.stop();
      await replica?.leave();
      questions.stop();
      timers.stop();
      // One turn of the event loop lets the last endings reach their sockets.
      await new Promise(setImmediate);
      links.closeAll();
      parts.push.stop();
      parts.compactor.stop();
      parts.usage.flush();
      await parts.auditLog.stop();
      await Promise.all([parts.indexer.stop(), stock.stop(), toolServers.stop(), speech.stop(), broker.close()]);
    }),
  );
  await replica?.join(parts);
  await listeners.open({ request, upgrade, mqtt: broker.accept });
  // Only now, so that a hub that cannot open its ports starts no agent. No request is read before this is queued.
  await Promise.all([invocations.takeUp(), questions.start(), timers.start(), parts.auditLog.start()]);
  speech.start();
  stock.lead();
  parts.indexer.start();
  const { deliveries, pairing, callers, usage, auditLog } = parts;
  parts.sweeper.start([
    invocations,
    deliveries,
    questions,
    pairing,
    callers,
    speech,
    stock,
    usage,
    auditLog,
    ...(replica ? [replica] : []),
  ]);
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new AIPError('bad_request', `Cannot make the data folder: ${messageOf(error)}.`, {
      hint: 'Choose another with --data.',
    });
  }
}
