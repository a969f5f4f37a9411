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

export interface ChildInvocationsOptions {
  store: Store;
  mesh: Mesh;
  invocations: { accept(press: Press): Promise<Stream>; cancel(id: string): Promise<void> };
}

interface ParentRun {
  row: InvocationRow;
  request: Admitted;
  done: Promise<unknown>;
  beginEffect(): Promise<void>;
  fail(error: AIPError): void;
}

export const requestFor = ({ toAgent, prompt, capability, parameters }: Delegation): InvokeRequest => ({
  agent: toAgent,
  prompt,
  capability,
  parameters,
});

/** The invocations that one run starts. They are accepted like any other, and cancelled when the parent ends. */
export class ChildInvocations {
  readonly #parent: ParentRun;
  readonly #options: ChildInvocationsOptions;
  #attempts = 0;

  constructor(parent: ParentRun, options: ChildInvocationsOptions) {
    this.#parent = parent;
    this.#options = options;
  }

  async delegatesOf(agent: RegisteredAgent): Promise<RegisteredAgent[]> {
    return this.#options.mesh.delegatesOf(await this.#delegator(agent));
  }

  async delegate(agent: RegisteredAgent, delegation: Delegation): Promise<Stream> {
    const { row, request, fail } = this.#parent;
    if (++this.#attempts > MAX_DELEGATIONS) {
      const tooMany = new AIPError('agent_failed', `${agent.id} tried to delegate over ${MAX_DELEGATIONS} times.`);
      fail(tooMany);
      throw tooMany;
    }
    const grant = await this.#options.mesh.authorise(await this.#delegator(agent), delegation, row.id);
    return this.#start(
      { ...requestFor(delegation), traceId: request.traceId, traceparent: request.traceparent },
      grant,
    );
  }

  /** Has another agent take the request over, as if it had been named in the first place. */
  handOver(agent: string): Promise<Stream> {
    const { choices, deliverTo, ageMs, ...request } = this.#parent.request;
    return this.#start({ ...request, agent });
  }

  async #start(request: InvokeRequest, grant?: DelegationGrant): Promise<Stream> {
    const { row, request: parentRequest, done, beginEffect } = this.#parent;
    const { invocations } = this.#options;
    await beginEffect();
    const lineage = { parent: row.id, root: parentRequest.lineage?.root ?? row.id };
    const press = { callerId: row.caller_id, requestId: randomId('req'), onLink: parentRequest.onLink, owed: false };
    const reply = await invocations.accept({ ...press, request, lineage, mandate: grant });
    // If the cancellation cannot be stored, the child runs to completion.
    done.then(() => (reply.ended ? undefined : invocations.cancel(reply.start.invocationId ?? ''))).catch(() => {});
    return reply;
  }

  async #delegator(agent: RegisteredAgent): Promise<Delegator> {
    const { row, request } = this.#parent;
    const caller = activeCaller(await requireCaller(this.#options.store.read, row.caller_id));
    const session = request.saveToSession === false ? undefined : request.session;
    return { agent, caller, session, grant: request.mandate };
  }
}
