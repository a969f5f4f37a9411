import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createBroker } from '../firmware-bridge/mqtt/broker.ts';
import { type Clock, every, systemClock } from '../protocol/clock.ts';
import { FIRST_SESSION, HOUR_MS, LINK_PATH, SECOND_MS } from '../protocol/constants.ts';
import { AIPError, messageOf } from '../protocol/errors.ts';
import type { OpenLink } from '../protocol/pipe.ts';
import { ownerKeyIn, registerOwnerKey } from './access/api-keys.ts';
import { Authorizations } from './access/authorizations.ts';
import { Callers } from './access/callers.ts';
import { DeviceGrant } from './access/device-grant.ts';
import { HttpProofs } from './access/dpop.ts';
import { Origins } from './access/origins.ts';
import { Pairing } from './access/pairing.ts';
import { checkAgents } from './agents/checks.ts';
import { Desks } from './agents/dial-in/desks.ts';
import { ToolServers } from './agents/models/tool-servers.ts';
import { Agents } from './agents/registry.ts';
import { createHttpServer } from './api/http.ts';
import { requireOperation } from './api/operations/index.ts';
import { createSession, findSession } from './context/sessions.ts';
import { Deliveries, dropDeliveries } from './deliveries/deliveries.ts';
import { messageStream } from './deliveries/messages.ts';
import { questionStream } from './deliveries/question-records.ts';
import { Questions } from './deliveries/questions.ts';
import { cancelTimersOf, Timers } from './deliveries/timers.ts';
import { Allowance } from './invocations/allowance.ts';
import { Invocations } from './invocations/invocations.ts';
import { Links } from './links/links.ts';
import { acceptWebSockets } from './links/websocket.ts';
import { hostOf, LOOPBACK, listen, portOf } from './listen.ts';
import type { Parts } from './parts.ts';
import type { Environment } from './settings/layer.ts';
import type { Settings } from './settings/schema.ts';
import { Speech } from './speech/speech.ts';
import { hubIdentity } from './store/identity.ts';
import { openSqlite } from './store/sqlite.ts';
import type { Store } from './store/store.ts';
import type { Log } from './telemetry/log.ts';

const DATABASE_FILE = 'hub.db';
/** How long a stopping hub lets the last answers drain. */
const DRAIN_MS = SECOND_MS;

export interface HubOptions {
  settings: Settings;
  log: Log;
  /** Where agents' keys are looked up. */
  env: Environment;
  clock?: Clock;
}

export interface Hub {
  /** As reached from this machine. */
  addresses: { http: string; ws: string; mqtt: string };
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
    if (!parts.agents.find(settings.defaultAgent))
      log.warn(`there is no agent ${settings.defaultAgent}, the "defaultAgent"`);
    const addresses = await open(parts, undo);
    const sweep = () => {
      for (const part of [
        parts.invocations,
        parts.deliveries,
        parts.questions,
        parts.pairing,
        parts.callers,
        parts.speech,
      ]) {
        part.sweep().catch((error: unknown) => log.warn({ err: error }, 'clearing out old records failed'));
      }
    };
    sweep();
    undo.push(every(clock, HOUR_MS, sweep));
    return { addresses, openLink: (pipe) => parts.links.open(pipe), stop };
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

  const base = { store, clock, log, settings };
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
  const desks = new Desks();
  const agents = new Agents({ ...base, env, timeZone: settings.timeZone, timers, toolServers, desks });
  await agents.load();
  const allowance = new Allowance({ clock, limits: settings.limits });
  const invocations = new Invocations({ ...base, agents, allowance, deliveries, questions });

  const callers = new Callers({
    ...base,
    async abandonWork(tx, callerId) {
      await invocations.endAllOf(tx, callerId);
      await dropDeliveries(tx, callerId);
      await cancelTimersOf(tx, callerId);
      await questions.withdrawAllOf(tx, callerId);
      await agents.forgetAgentOf(tx, callerId);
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

  const speech = new Speech({ ...base, env });
  const isOnline = (id: string) => links.isOnline(id);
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
    isOnline,
  };
  const links: Links = new Links({
    ...parts,
    hubId,
    desks,
    call: (name, input, caller) => requireOperation(name).perform(input, { ...parts, caller, onLink: true }),
  });
  return { ...parts, links, timers, toolServers };
}

/** Opens the hub's ports, and notes in `undo` how to close them. */
async function open(parts: Wired, undo: (() => unknown)[]): Promise<Hub['addresses']> {
  const { settings, clock, log, links, invocations, questions, timers, toolServers, speech } = parts;
  const { lan } = settings;
  const openLink: OpenLink = (pipe) => links.open(pipe);
  const origins = new Origins(settings);
  const server = createHttpServer({
    ...parts,
    origins,
    proofs: new HttpProofs(parts),
    deviceGrant: new DeviceGrant(parts),
    authorizations: new Authorizations(parts),
  });
  acceptWebSockets({ server, origins, openLink, clock, log, heartbeatMs: settings.links.heartbeatMs });
  const broker = await createBroker({
    openLink,
    originAt: (address) => settings.publicUrl ?? `http://${hostOf(address)}:${portOf(server)}`,
    onRefusal: (address, reason) => log.debug({ address }, `an MQTT connection ended: ${reason}`),
  });

  undo.push(async () => {
    const closed = [server, broker.server].map((each) => new Promise((resolve) => each.close(resolve)));
    await invocations.stop();
    questions.stop();
    timers.stop();
    // One turn of the event loop lets the last endings reach their sockets.
    await new Promise(setImmediate);
    links.closeAll();
    server.closeIdleConnections();
    const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    await Promise.all([...closed, toolServers.stop(), speech.stop()]);
    clearTimeout(deadline);
    await broker.close();
  });
  const port = await listen(server, { port: settings.port, lan, name: 'HTTP', flag: '--port' });
  const mqttPort = await listen(broker.server, { port: settings.mqttPort, lan, name: 'MQTT', flag: '--mqtt-port' });
  // Only now, so that a hub that cannot open its ports starts no agent. No request is read before this is queued.
  await Promise.all([questions.start(), invocations.recover(), timers.start()]);
  speech.start();
  return {
    http: `http://${LOOPBACK}:${port}`,
    ws: `ws://${LOOPBACK}:${port}${LINK_PATH}`,
    mqtt: `mqtt://${LOOPBACK}:${mqttPort}`,
  };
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
