import { mkdirSync } from 'node:fs';
import { createBroker } from '../firmware-bridge/mqtt/broker.ts';
import { XIAOZHI_PATHS } from '../firmware-bridge/xiaozhi/activation.ts';
import type { Clock } from '../protocol/clock.ts';
import { AUTO, FIRST_SESSION, LINK_PATH, SECOND_MS } from '../protocol/constants.ts';
import { AIPError, messageOf } from '../protocol/errors.ts';
import { LINK_SECONDS } from '../protocol/pages.ts';
import type { OpenLink } from '../protocol/pipe.ts';
import type { Invite } from '../protocol/records/access.ts';
import type { NetworkRecord } from '../protocol/records/network.ts';
import { ownerKeyIn, registerOwnerKey } from './access/api-keys.ts';
import { Authorizations } from './access/authorizations.ts';
import { Callers } from './access/callers.ts';
import { DeviceGrant } from './access/device-grant.ts';
import { HttpProofs } from './access/dpop.ts';
import type { Caller } from './access/grants.ts';
import { OWNER_GRANT } from './access/grants.ts';
import { createInvite } from './access/invites.ts';
import { ownNonces } from './access/nonces.ts';
import { Origins } from './access/origins.ts';
import { Pairing } from './access/pairing.ts';
import { Refusals } from './access/refusals.ts';
import { checkAgents } from './agents/checks.ts';
import { Desks } from './agents/dial-in/desks.ts';
import { DeviceTools } from './agents/models/device-tools.ts';
import { ToolServers } from './agents/models/tool-servers.ts';
import { Agents } from './agents/registry.ts';
import { requestListener } from './api/http.ts';
import { requireOperation } from './api/operations/index.ts';
import { xiaozhiEntrance } from './api/xiaozhi.ts';
import { AuditLog } from './audit/audit-log.ts';
import { Buttons } from './buttons/buttons.ts';
import { forgetInButtons } from './buttons/records.ts';
import { Stock } from './buttons/stock.ts';
import { Compactor } from './context/compactor.ts';
import { createSession, findSession } from './context/sessions.ts';
import { Deliveries, dropDeliveries } from './deliveries/deliveries.ts';
import { messageStream } from './deliveries/messages.ts';
import { questionStream } from './deliveries/question-records.ts';
import { Questions } from './deliveries/questions.ts';
import { cancelTimersOf, Timers } from './deliveries/timers.ts';
import { Allowance } from './invocations/allowance.ts';
import { Invocations } from './invocations/invocations.ts';
import { Usage } from './invocations/usage.ts';
import { Links } from './links/links.ts';
import { type Entrance, upgradeListener } from './links/websocket.ts';
import { Mesh } from './mesh/mesh.ts';
import { describeNetwork } from './network/describe.ts';
import { type Addresses, Doors, hostNames } from './network/doors.ts';
import type { Parts } from './parts.ts';
import { Push } from './push/push.ts';
import { Pipeline } from './search/pipeline.ts';
import { Search } from './search/search.ts';
import type { Environment } from './settings/layer.ts';
import type { Settings } from './settings/schema.ts';
import { Speech } from './speech/speech.ts';
import { hubIdentity } from './store/identity.ts';
import { openStore } from './store/open.ts';
import { healthOf, isWritable } from './telemetry/health.ts';
import type { Health, Hooks } from './telemetry/hooks.ts';
import type { Log } from './telemetry/log.ts';
import type { Metrics } from './telemetry/metrics.ts';
import { Observer } from './telemetry/observer.ts';
import { movingDeadlines } from './time/jumps.ts';
import { type MachineClock, machineClock, SteadyClock } from './time/steady-clock.ts';
import { Sweeper } from './time/sweeper.ts';

const HOME_ASSISTANT: Caller = {
  id: 'home-assistant',
  name: 'Home Assistant',
  kind: 'key',
  sessions: [],
  agents: [],
  scopes: ['announce'],
};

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

type Base = Pick<Parts, 'settings' | 'log' | 'env' | 'clock' | 'store'> & { observer: Observer };
type Wired = Awaited<ReturnType<typeof wire>>;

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
      addresses: parts.doors.addressesAt(),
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

async function wire(given: Base) {
  const { settings, log, clock, store, observer } = given;
  const ownerKey = ownerKeyIn(settings.data);
  const { channel } = store;
  const { hubId, ownerKeyId } = await store.write(async (tx) => {
    const now = clock.now();
    const ownerKeyId = await registerOwnerKey(tx, ownerKey, { at: now, isShared: channel !== undefined });
    if (!(await findSession(tx, FIRST_SESSION))) await createSession(tx, { id: FIRST_SESSION, name: 'Default' }, now);
    return { ownerKeyId, hubId: await hubIdentity(tx, now) };
  });

  const refusals = new Refusals({
    clock,
    log,
    onNoted(code) {
      observer.deviceRefused(code);
      store.emit('changed', 'devices');
    },
  });
  const replica = channel && new (await import('./replicas/replica.ts')).Replica(channel, given);
  const isLeader = () => replica?.lease.isLeader ?? true;
  const base = { ...given, hubId, ownerKeyId, refusals, replica, isLeader };
  const deliveries: Deliveries = new Deliveries({
    ...base,
    sources: {
      invocation: (tx, callerId, id) => invocations.streamFor(tx, callerId, id),
      message: (tx, _, id) => messageStream(tx, id),
      question: (tx, _, id) => questionStream(tx, id),
    },
  });
  const questions = new Questions({ ...base, deliveries });
  const timers = new Timers({ ...base, deliveries });

  const toolServers = new ToolServers(base);
  const deviceTools = new DeviceTools();
  const desks = new Desks();
  const agents = new Agents({ ...base, timeZone: settings.timeZone, timers, toolServers, deviceTools, desks });
  await agents.load(store.read);
  const allowance = new Allowance({ clock, limits: settings.limits });
  const pipeline = new Pipeline(base);
  const search = new Search({ ...base, pipeline });
  const mesh = new Mesh({ ...base, agents });
  const invocations = new Invocations({ ...base, mesh, agents, allowance, deliveries, questions, pipeline, search });

  const isOnline = (id: string) => links.isOnline(id);
  const push = new Push({ ...base, deliveries, isOnline: (id) => replica !== undefined || isOnline(id) });
  await push.load();
  const usage = new Usage(base);
  invocations.on('ended', (row, ending) => {
    usage.count(row, ending);
    push.offer(row.caller_id, row.request_id, { isSpoken: row.voiced === 1 });
  });
  const callers = new Callers({
    ...base,
    async abandonWork(tx, callerId) {
      await invocations.endAllOf(tx, callerId);
      await dropDeliveries(tx, callerId);
      await cancelTimersOf(tx, callerId);
      await questions.withdrawAllOf(tx, callerId);
      await agents.forgetAgentOf(tx, callerId);
      await forgetInButtons(tx, callerId);
      await push.forget(tx, callerId);
    },
  });
  callers.on('revoked', (callerId) => {
    invocations.stopRunsOf(callerId);
    agents.dismiss(callerId);
  });
  const pairing = new Pairing({
    ...base,
    callers,
    perAddress: settings.limits.rate ? settings.limits.strangers : Infinity,
  });

  const speech = new Speech(base);
  const buttons = new Buttons({ ...base, callers, invocations, questions });
  const announce = (text: string, devices: string[]) =>
    requireOperation('announcements.create').perform(
      { text, devices },
      { ...parts, caller: HOME_ASSISTANT, onLink: false },
    );
  const stock: Stock = new Stock({ ...base, callers, deliveries, buttons, announce });
  await stock.load();
  const parts: Parts = {
    ...base,
    callers,
    pairing,
    agents,
    invocations,
    allowance,
    deliveries,
    questions,
    speech,
    buttons,
    stock,
    doors: new Doors(base),
    push,
    usage,
    pipeline,
    search,
    compactor: new Compactor({ ...base, agents }),
    mesh,
    auditLog: new AuditLog(base).on('signed', (claims) => observer.signed(claims)),
    sweeper: new Sweeper(base),
    isOnline,
  };
  const links: Links = new Links({
    ...parts,
    hubId,
    desks,
    call: (name, input, caller) => requireOperation(name).perform(input, { ...parts, caller, onLink: true }),
  });
  await links.countFleet();
  return { ...parts, observer, links, desks, timers, toolServers, deviceTools };
}

/** Adds the hub's own hooks, as far as they are wanted. */
async function observe(parts: Wired, undo: (() => unknown)[]): Promise<Metrics | undefined> {
  const { settings, observer, links, invocations } = parts;
  const { url, apiKeyEnv } = settings.tracing;
  if (url) {
    const tracing = new (await import('./telemetry/otlp.ts')).OtlpExporter({ url, apiKeyEnv }, parts);
    observer.add({ tracing });
    undo.push(() => tracing.flush());
  }
  if (!settings.metrics.enabled) return undefined;
  const levels = { links: () => links.size, running: () => invocations.running, isWritable: () => isWritable(parts) };
  const metrics = (await import('./telemetry/metrics.ts')).createMetrics(levels);
  observer.add(metrics.hooks);
  return metrics;
}

/** Opens the hub's ports, and notes in `undo` how to close them. */
async function open(parts: Wired, metrics: Metrics | undefined, undo: (() => unknown)[]): Promise<void> {
  const { settings, doors, links, stock, refusals, invocations, questions, timers, toolServers, speech, replica } =
    parts;
  const openLink: OpenLink = (pipe) => links.open(pipe);
  const origins = new Origins(settings, hostNames(settings, doors.localName));
  const request = requestListener({
    ...parts,
    origins,
    metrics,
    proofs: new HttpProofs((await replica?.nonces()) ?? ownNonces(parts.clock)),
    deviceGrant: new DeviceGrant(parts),
    authorizations: new Authorizations(parts),
  });
  const entrances = new Map<string, Entrance>([
    [LINK_PATH, () => openLink],
    [XIAOZHI_PATHS.socket, xiaozhiEntrance(parts)],
  ]);
  const upgrade = upgradeListener({ ...parts, origins, entrances, heartbeatMs: settings.links.heartbeatMs });
  const broker = await createBroker({
    openLink,
    stock: stock.clients,
    originAt: (address) => settings.publicUrl ?? doors.addressesAt(address).http,
    onRefusal: (address, reason) => refusals.note({ address }, reason),
    onSubscription: () => stock.flushReplies(),
  });

  undo.push(() =>
    doors.close(async () => {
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
      await Promise.all([parts.pipeline.stop(), stock.stop(), toolServers.stop(), speech.stop(), broker.close()]);
    }),
  );
  await replica?.join(parts);
  await doors.open({ request, upgrade, mqtt: broker.accept });
  // Only now, so that a hub that cannot open its ports starts no agent. No request is read before this is queued.
  await Promise.all([invocations.takeUp(), questions.start(), timers.start(), parts.auditLog.start()]);
  speech.start();
  stock.lead();
  parts.pipeline.start();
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
