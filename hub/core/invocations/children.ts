import { AIPError } from '../../../protocol/errors.ts';
import type { InvokeRequest } from '../../../protocol/invoke.ts';
import { randomId } from '../../../protocol/random.ts';
import type { Delegation } from '../../../protocol/records/mesh.ts';
import type { Store } from '../../base/store/store.ts';
import { activeCaller, requireCaller } from '../access/callers.ts';
import type { RegisteredAgent } from '../agents/registered-agent.ts';
import type { DelegationGrant, Delegator } from '../delegation/delegation-grant.ts';
import type { Mesh } from '../delegation/mesh.ts';
import type { Stream } from '../deliveries/stream.ts';
import type { Admitted } from './admission.ts';
import type { Press } from './press.ts';
import type { InvocationRow } from './records.ts';

const MAX_DELEGATIONS = 32;

export interface ChildrenOptions {
  store: Store;
  mesh: Mesh;
  invocations: { accept(press: Press): Promise<Stream>; cancel(id: string): Promise<void> };
}

interface Parent {
  row: InvocationRow;
  request: Admitted;
  over: Promise<unknown>;
  beginEffect(): Promise<void>;
  fail(error: AIPError): void;
}

export const requestFor = ({ toAgent, prompt, capability, parameters }: Delegation): InvokeRequest => ({
  agent: toAgent,
  prompt,
  capability,
  parameters,
});

/** The invocations that one run starts. They take the same path as any other, and do not outlive it. */
export class Children {
  readonly #parent: Parent;
  readonly #options: ChildrenOptions;
  #tries = 0;

  constructor(parent: Parent, options: ChildrenOptions) {
    this.#parent = parent;
    this.#options = options;
  }

  async delegatesOf(agent: RegisteredAgent): Promise<RegisteredAgent[]> {
    return this.#options.mesh.delegatesOf(await this.#delegator(agent));
  }

  async delegate(agent: RegisteredAgent, delegation: Delegation): Promise<Stream> {
    const { row, request, fail } = this.#parent;
    if (++this.#tries > MAX_DELEGATIONS) {
      const tooMany = new AIPError('agent_failed', `${agent.id} tried to delegate over ${MAX_DELEGATIONS} times.`);
      fail(tooMany);
      throw tooMany;
    }
    const mandate = await this.#options.mesh.authorise(await this.#delegator(agent), delegation, row.id);
    return this.#start(
      { ...requestFor(delegation), traceId: request.traceId, traceparent: request.traceparent },
      mandate,
    );
  }

  /** Has another agent take the request over, as if it had been named in the first place. */
  handOver(agent: string): Promise<Stream> {
    const { choices, deliverTo, ageMs, ...request } = this.#parent.request;
    return this.#start({ ...request, agent });
  }

  async #start(request: InvokeRequest, mandate?: DelegationGrant): Promise<Stream> {
    const { row, request: own, over, beginEffect } = this.#parent;
    const { invocations } = this.#options;
    await beginEffect();
    const lineage = { parent: row.id, root: own.lineage?.root ?? row.id };
    const press = { callerId: row.caller_id, requestId: randomId('req'), onLink: own.onLink, owed: false };
    const reply = await invocations.accept({ ...press, request, lineage, mandate });
    // If that cannot be stored, the child runs on to its own end.
    over.then(() => (reply.ended ? undefined : invocations.cancel(reply.start.invocationId ?? ''))).catch(() => {});
    return reply;
  }

  async #delegator(agent: RegisteredAgent): Promise<Delegator> {
    const { row, request } = this.#parent;
    const caller = activeCaller(await requireCaller(this.#options.store.read, row.caller_id));
    const session = request.saveToSession === false ? undefined : request.session;
    return { agent, caller, session, mandate: request.mandate };
  }
}
