import { FIRST_SESSION } from '../../protocol/constants.ts';
import { TaskQueues } from '../agents/dial-in/task-queues.ts';
import { ToolServers } from '../agents/models/tool-servers.ts';
import { hubIdentity } from '../base/store/identity.ts';
import type { Observer } from '../base/telemetry/observer.ts';
import { ownerKeyIn, registerOwnerKey } from '../core/access/api-keys.ts';
import { Callers } from '../core/access/callers.ts';
import type { Caller } from '../core/access/grants.ts';
import { Pairing } from '../core/access/pairing.ts';
import { RateLimiter } from '../core/access/rate-limiter.ts';
import { Refusals } from '../core/access/refusals.ts';
import { DeviceTools } from '../core/agents/device-tools.ts';
import { Agents } from '../core/agents/registry.ts';
import { AuditLog } from '../core/audit/audit-log.ts';
import { Mesh } from '../core/delegation/mesh.ts';
import { Deliveries, dropDeliveries } from '../core/deliveries/deliveries.ts';
import { messageStream } from '../core/deliveries/messages.ts';
import { questionStream } from '../core/deliveries/question-records.ts';
import { Questions } from '../core/deliveries/questions.ts';
import { cancelTimersOf, Timers } from '../core/deliveries/timers.ts';
import { Invocations } from '../core/invocations/invocations.ts';
import { Usage } from '../core/invocations/usage.ts';
import { Compactor } from '../core/memory/context/compactor.ts';
import { Indexer } from '../core/memory/search/indexer.ts';
import { Search } from '../core/memory/search/search.ts';
import { createSession, findSession } from '../core/memory/sessions/sessions.ts';
import { ButtonBridge } from '../features/buttons/button-bridge.ts';
import { Buttons } from '../features/buttons/buttons.ts';
import { forgetInButtons } from '../features/buttons/records.ts';
import { Push } from '../features/push/push.ts';
import { Speech } from '../features/voice/speech.ts';
import { Links } from '../gateway/links/links.ts';
import { Listeners } from '../gateway/listeners/listeners.ts';
import { requireOperation } from '../gateway/operations/table.ts';
import type { Parts } from './parts.ts';
import { Sweeper } from './sweeper.ts';

const HOME_ASSISTANT: Caller = {
  id: 'home-assistant',
  name: 'Home Assistant',
  kind: 'key',
  sessions: [],
  agents: [],
  scopes: ['announce'],
};

type Base = Pick<Parts, 'settings' | 'log' | 'env' | 'clock' | 'store'> & { observer: Observer };
export type Wired = Awaited<ReturnType<typeof wire>>;

export async function wire(given: Base) {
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
  const replica = channel && new (await import('../features/replicas/replica.ts')).Replica(channel, given);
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
  const taskQueues = new TaskQueues();
  const agents = new Agents({ ...base, timeZone: settings.timeZone, timers, toolServers, deviceTools, taskQueues });
  await agents.load(store.read);
  const rateLimiter = new RateLimiter({ clock, limits: settings.limits });
  const indexer = new Indexer(base);
  const search = new Search({ ...base, indexer });
  const mesh = new Mesh({ ...base, agents });
  const invocations = new Invocations({ ...base, mesh, agents, rateLimiter, deliveries, questions, indexer, search });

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
  const stock: ButtonBridge = new ButtonBridge({ ...base, callers, deliveries, buttons, announce });
  await stock.load();
  const parts: Parts = {
    ...base,
    callers,
    pairing,
    agents,
    invocations,
    rateLimiter,
    deliveries,
    questions,
    speech,
    buttons,
    stock,
    listeners: new Listeners(base),
    push,
    usage,
    indexer,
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
    taskQueues,
    call: (name, input, caller) => requireOperation(name).perform(input, { ...parts, caller, onLink: true }),
  });
  await links.countFleet();
  return { ...parts, observer, links, taskQueues, timers, toolServers, deviceTools };
}
