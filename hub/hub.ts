import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createBroker } from '../firmware-bridge/mqtt/broker.ts';
import { XIAOZHI_PATHS } from '../firmware-bridge/xiaozhi/activation.ts';
import { type Clock, every, systemClock } from '../protocol/clock.ts';
import { AUTO, FIRST_SESSION, HOUR_MS, LINK_PATH, SECOND_MS } from '../protocol/constants.ts';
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
import { DATABASE_FILE, openSqlite } from './store/sqlite.ts';
import type { Store } from './store/store.ts';
import type { Log } from './telemetry/log.ts';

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
  clock?: Clock;
}

export interface Hub {
  /** As reached from this machine. */
  addresses: Addresses;
  /** As devices reach it. */
  network(): NetworkRecord;
  /** Makes the secret of a link to the dashboard. */
  inviteOwner(): Promise<Invite>;
  /** For a transport of the caller's own. */
  openLink: OpenLink;
  stop(): Promise<void>;
}

type Wired = Awaited<ReturnType<typeof wire>>;

/** Starts a hub. If that fails, nothing is left open. */
export async function startHub({ clock = systemClock, ...given }: HubOptions): Promise<Hub> {
  const options = { ...given, clock };
  const { settings, log, env } = options;
  const undo: (() => unknown)[] = [];
  async function stop(): Promise<void> {
    for (const step of undo.splice(0).reverse()) await step();
  }

  try {
    checkAgents(settings, env);
    makeFolder(settings.data);
    const store = await openSqlite({ file: join(settings.data, DATABASE_FILE), log });
    undo.push(() => store.close());
    const parts = await wire(store, options);
    if (!parts.agents.find(settings.defaultAgent) && settings.defaultAgent !== AUTO)
      log.warn(`there is no agent ${settings.defaultAgent}, the "defaultAgent"`);
    await open(parts, undo);
    const sweep = () => {
      for (const part of [
        parts.invocations,
        parts.deliveries,
        parts.questions,
        parts.pairing,
        parts.callers,
        parts.speech,
        parts.stock,
        parts.usage,
        parts.auditLog,
      ]) {
        part.sweep().catch((error: unknown) => log.warn({ err: error }, 'clearing out old records failed'));
      }
    };
    sweep();
    undo.push(every(clock, HOUR_MS, sweep));
    return {
      addresses: parts.doors.addressesAt(),
      network: () => describeNetwork(parts),
      inviteOwner: () => store.write((tx) => createInvite(tx, OWNER_GRANT, clock.now() + LINK_SECONDS * SECOND_MS)),
      openLink: (pipe) => parts.links.open(pipe),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function wire(store: Store, { settings, log, env, clock }: Required<HubOptions>) {
  const ownerKey = ownerKeyIn(settings.data);
  const hubId = await store.write(async (tx) => {
    const now = clock.now();
    await registerOwnerKey(tx, ownerKey, now);
    if (!(await findSession(tx, FIRST_SESSION))) await createSession(tx, { id: FIRST_SESSION, name: 'Default' }, now);
    return hubIdentity(tx, now);
  });

  const refusals = new Refusals({ clock, log, onNoted: () => store.emit('changed', 'devices') });
  const base = { store, clock, log, settings, env, hubId, refusals };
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

  const toolServers = new ToolServers({ settings, env });
  const deviceTools = new DeviceTools();
  const desks = new Desks();
  const agents = new Agents({ ...base, timeZone: settings.timeZone, timers, toolServers, deviceTools, desks });
  await agents.load();
  const allowance = new Allowance({ clock, limits: settings.limits });
  const pipeline = new Pipeline(base);
  const search = new Search({ ...base, pipeline });
  const mesh = new Mesh({ ...base, agents });
  const invocations = new Invocations({ ...base, mesh, agents, allowance, deliveries, questions, pipeline, search });

  const isOnline = (id: string) => links.isOnline(id);
  const push = new Push({ ...base, deliveries, isOnline });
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
    auditLog: new AuditLog(base),
    isOnline,
  };
  const links: Links = new Links({
    ...parts,
    hubId,
    desks,
    call: (name, input, caller) => requireOperation(name).perform(input, { ...parts, caller, onLink: true }),
  });
  return { ...parts, links, timers, toolServers, deviceTools };
}

/** Opens the hub's ports, and notes in `undo` how to close them. */
async function open(parts: Wired, undo: (() => unknown)[]): Promise<void> {
  const { settings, doors, links, stock, refusals, invocations, questions, timers, toolServers, speech } = parts;
  const openLink: OpenLink = (pipe) => links.open(pipe);
  const origins = new Origins(settings, hostNames(settings, doors.localName));
  const request = requestListener({
    ...parts,
    origins,
    proofs: new HttpProofs(parts),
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
      await invocations.stop();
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
  await doors.open({ request, upgrade, mqtt: broker.accept });
  // Only now, so that a hub that cannot open its ports starts no agent. No request is read before this is queued.
  await Promise.all([questions.start(), invocations.recover(), timers.start(), parts.auditLog.start()]);
  speech.start();
  stock.start();
  parts.pipeline.start();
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
