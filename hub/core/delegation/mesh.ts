import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Delegation } from '../../../protocol/records/mesh.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import type { Observer } from '../../base/telemetry/observer.ts';
import type { RegisteredAgent } from '../agents/registered-agent.ts';
import type { Agents } from '../agents/registry.ts';
import { audit } from '../audit/entries.ts';
import { type DelegationGrant, type Delegator, delegationGrantFor, requireTrust } from './delegation-grant.ts';
import { loadTrust } from './trust.ts';

interface MeshOptions {
  store: Store;
  clock: Clock;
  agents: Agents;
  observer: Observer;
  settings: Pick<Settings, 'limits'>;
}

/** Authorises and rate-limits every delegation from one agent to another. */
export class Mesh {
  readonly #options: MeshOptions;
  /** When each agent has delegated in the last minute. */
  readonly #recent = new Map<string, number[]>();

  constructor(options: MeshOptions) {
    this.#options = options;
  }

  /** The agents that this one could delegate to now. */
  async delegatesOf(from: Delegator): Promise<RegisteredAgent[]> {
    const trustOf = await loadTrust(this.#options.store.read);
    if (trustOf(from.agent.id).canDelegateTo.length === 0) return [];
    const allowed: RegisteredAgent[] = [];
    for (const agent of this.#options.agents.list()) {
      await requireTrust(from, agent.id, trustOf).then(
        () => allowed.push(agent),
        () => {},
      );
    }
    return allowed;
  }

  /**
   * Returns the delegate's grant, or throws. A refusal is audited here, and an allowed delegation when its invocation
   * is stored.
   */
  async authorise(from: Delegator, delegation: Delegation, parent?: string): Promise<DelegationGrant> {
    const { store, clock, agents, observer } = this.#options;
    const trustOf = await loadTrust(store.read);
    try {
      await requireTrust(from, delegation.toAgent, trustOf);
      agents.require(delegation.toAgent);
      const grant = await delegationGrantFor(store.read, from, delegation);
      this.#consumeRateLimit(from.agent.id, trustOf(from.agent.id).delegationsPerMinute);
      return grant;
    } catch (error) {
      if (!(error instanceof AIPError)) throw error;
      observer.delegationRefused({ from: from.agent.id, to: delegation.toAgent, reason: error.message });
      const details = { to: delegation.toAgent, caller: from.caller.id, parent, refused: error.message };
      const entry = { kind: 'delegation', actor: from.agent.id, subject: parent ?? from.agent.id, details } as const;
      await store.write((tx) => audit(tx, { ...entry, at: clock.now() }));
      throw error;
    }
  }

  #consumeRateLimit(agent: string, perMinute: number): void {
    const { clock, settings } = this.#options;
    if (!settings.limits.rate) return;
    const now = clock.now();
    const recent = this.#recent.get(agent)?.filter((time) => time > now - MINUTE_MS && time <= now) ?? [];
    if (recent.length >= perMinute) {
      const retryAfterMs = (recent[0] ?? now) + MINUTE_MS - now;
      throw new AIPError('rate_limited', `${agent} may delegate ${perMinute} times a minute.`, { retryAfterMs });
    }
    this.#recent.set(agent, [...recent, now]);
  }
}
