import type { Clock } from '../../../protocol/clock.ts';
import { nothing, reference, streamId } from '../../../protocol/fields.ts';
import { randomId } from '../../../protocol/random.ts';
import { delegation, discovery, trustChange } from '../../../protocol/records/mesh.ts';
import type { Store } from '../../base/store/store.ts';
import { authoriseAgent, authoriseSession } from '../../core/access/grants.ts';
import type { RateLimiter } from '../../core/access/rate-limiter.ts';
import type { LoadAgentPicker } from '../../core/agents/picker.ts';
import type { Agents } from '../../core/agents/registry.ts';
import type { Mesh } from '../../core/delegation/mesh.ts';
import { changeTrust, loadTrust } from '../../core/delegation/trust.ts';
import { requestFor } from '../../core/invocations/child-invocations.ts';
import type { Invocations } from '../../core/invocations/invocations.ts';
import { findByRequest } from '../../core/invocations/records.ts';
import { type Operation, operation, stampOf } from './operation.ts';

const delegateRequest = delegation.extend({
  fromAgent: reference,
  session: reference.optional(),
  id: streamId.optional(),
});

interface MeshOperationsOptions {
  store: Store;
  clock: Clock;
  agents: Agents;
  loadPicker: LoadAgentPicker;
  mesh: Mesh;
  invocations: Invocations;
  rateLimiter: RateLimiter;
}

export function meshOperations({
  store,
  clock,
  agents,
  loadPicker,
  mesh,
  invocations,
  rateLimiter,
}: MeshOperationsOptions): Operation[] {
  return [
    operation('discover', { needs: 'nothing', input: discovery }, async (wanted, { caller }) => {
      const picker = await loadPicker();
      return { data: { agents: await picker.discover(store.read, agents.list(), caller, wanted) } };
    }),

    operation('mesh.delegate', { needs: 'invoke', input: delegateRequest }, async (given, { caller, onLink }) => {
      const { fromAgent, session, id = randomId('req'), ...task } = given;
      const agent = agents.require(authoriseAgent(caller, fromAgent));
      const press = { callerId: caller.id, requestId: id, request: requestFor(task), onLink, owed: false };
      if (await findByRequest(store.read, caller.id, id)) return { reply: await invocations.accept(press) };
      // Charge before authorising: a refused delegation writes to the audit log, so it must be rate-limited too.
      rateLimiter.consume(caller, () => 0);
      const mandate = await mesh.authorise(
        { agent, caller, session: session && authoriseSession(caller, session) },
        task,
      );
      return { reply: await invocations.accept({ ...press, mandate }) };
    }),

    operation('mesh.trust', { needs: 'admin', input: nothing }, async () => {
      const trustOf = await loadTrust(store.read);
      return { data: agents.list().map(({ id }) => ({ agent: id, ...trustOf(id) })) };
    }),

    operation('mesh.configure', { needs: 'admin', input: trustChange }, async (change, { caller }) => {
      const agent = agents.require(change.agent).id;
      return { data: { agent, ...(await store.write((tx) => changeTrust(tx, change, stampOf(caller, clock)))) } };
    }),
  ];
}
