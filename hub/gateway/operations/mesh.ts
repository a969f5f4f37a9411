import { nothing, reference, streamId } from '../../../protocol/fields.ts';
import { randomId } from '../../../protocol/random.ts';
import { delegation, discovery, trustChange } from '../../../protocol/records/mesh.ts';
import { authoriseAgent, authoriseSession } from '../../core/access/grants.ts';
import { changeTrust, loadTrust } from '../../core/delegation/trust.ts';
import { requestFor } from '../../core/invocations/children.ts';
import { findByRequest } from '../../core/invocations/records.ts';
import { operation, stampOf } from './operation.ts';

const onBehalf = delegation.extend({ fromAgent: reference, session: reference.optional(), id: streamId.optional() });

export const MESH_OPERATIONS = [
  operation('discover', { needs: 'nothing', input: discovery }, async (wanted, { store, agents, caller }) => {
    const { discover } = await import('../../agents/auto/discovery.ts');
    return { data: { agents: await discover(store.read, agents.list(), caller, wanted) } };
  }),

  operation('mesh.delegate', { needs: 'invoke', input: onBehalf }, async (given, call) => {
    const { mesh, agents, invocations, rateLimiter, store, caller, onLink } = call;
    const { fromAgent, session, id = randomId('req'), ...task } = given;
    const agent = agents.require(authoriseAgent(caller, fromAgent));
    const press = { callerId: caller.id, requestId: id, request: requestFor(task), onLink, owed: false };
    if (await findByRequest(store.read, caller.id, id)) return { reply: await invocations.accept(press) };
    // A refusal is written to the audit log, so it too must be paid for.
    rateLimiter.consume(caller, () => 0);
    const mandate = await mesh.authorise(
      { agent, caller, session: session && authoriseSession(caller, session) },
      task,
    );
    return { reply: await invocations.accept({ ...press, mandate }) };
  }),

  operation('mesh.trust', { needs: 'admin', input: nothing }, async (_, { store, agents }) => {
    const trustOf = await loadTrust(store.read);
    return { data: agents.list().map(({ id }) => ({ agent: id, ...trustOf(id) })) };
  }),

  operation('mesh.configure', { needs: 'admin', input: trustChange }, async (change, call) => {
    const agent = call.agents.require(change.agent).id;
    return { data: { agent, ...(await call.store.write((tx) => changeTrust(tx, change, stampOf(call)))) } };
  }),
];
