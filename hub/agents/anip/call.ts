import { AIPError } from '../../../protocol/errors.ts';
import type { ParameterValues } from '../../../protocol/invoke.ts';
import type { AgentSettings } from '../../../protocol/records/agents.ts';
import { oneLine } from '../../base/http-client/http-client.ts';
import type { Database } from '../../base/store/tables.ts';
import type { AgentRequest } from '../../core/agents/agent.ts';
import type { AgentHost } from '../../core/agents/agent-type.ts';
import { audit } from '../../core/audit/entries.ts';
import { spoken } from '../forms/fields.ts';
import { formatFields } from '../forms/format-result.ts';
import { leftOf, type Money, periodOf, spend } from './budget.ts';
import { type Capability, priced, type Quote, quoteOf, termsOf } from './capability.ts';
import type { AnipClient, Success } from './client.ts';
import { ServiceRefusal } from './failures.ts';

export interface CallOptions {
  agent: string;
  settings: AgentSettings<'anip'>;
  client: AnipClient;
  host: AgentHost;
  request: AgentRequest;
  signal: AbortSignal;
}

/**
 * One call of an ANIP capability: gets the service's authorisation and, where needed, the user's confirmation, charges
 * the budget, and writes the audit entries. Call `prepare`, then `execute`.
 */
export class Call {
  readonly #options: CallOptions;
  readonly #capability: Capability;
  readonly #parameters: ParameterValues;
  readonly #quote?: Quote;
  readonly #period: string;
  #token = '';
  #isConfirmed = false;

  constructor(capability: Capability, parameters: ParameterValues, options: CallOptions) {
    this.#options = options;
    this.#capability = capability;
    this.#parameters = parameters;
    this.#quote = quoteOf(capability);
    this.#period = periodOf(options.settings.budget, options.host);
  }

  /** Whether the user has confirmed the call, and so has already seen its cost and side effect. */
  get isConfirmed(): boolean {
    return this.#isConfirmed;
  }

  /** Gets authorisation before confirmation, so that the user is never asked to confirm a call that the service forbids. */
  async prepare({ mustAsk = false } = {}): Promise<void> {
    const { client, host, signal } = this.#options;
    const limit = this.#quote?.isEnforceable ? this.#mostCost : undefined;
    this.#token = await client.authorise(this.#capability, limit, signal);
    const excess = await this.#excess(host.store.read);
    if (mustAsk || excess || this.#capability.side_effect.type === 'irreversible') await this.#confirm(excess);
  }

  async make(): Promise<Success> {
    const { request } = this.#options;
    if (!this.#quote && this.#capability.side_effect.type === 'read') return this.#invoke();
    await request.beginEffect();
    await this.#setAside();
    try {
      const success = await this.#invoke();
      await this.#settle('completed', success.cost_actual ?? this.#mostCost, success.invocation_id);
      return success;
    } catch (error) {
      // Without an explicit refusal the service may have acted, so the reserved amount counts as spent.
      if (error instanceof ServiceRefusal && !error.isCrash) await this.#settle('refused');
      else await this.#settle('unknown', this.#mostCost);
      throw error;
    }
  }

  get #mostCost(): Money | undefined {
    const { most, currency = '' } = this.#quote ?? {};
    return most === undefined ? undefined : { amount: most, currency };
  }

  async #invoke(): Promise<Success> {
    const { client, settings, request, signal } = this.#options;
    const call = { parameters: this.#parameters, client_reference_id: request.invocationId };
    const as = { token: this.#token, signal };
    try {
      return await client.invoke(this.#capability, call, as);
    } catch (error) {
      const wanted = error instanceof ServiceRefusal && settings.approves && error.approvalRequest;
      if (!wanted) throw error;
      if (!this.#isConfirmed) await this.#confirm('The service wants it approved.').catch(asRefusal);
      const approval_grant = await client.approve(this.#capability, wanted, signal);
      return client.invoke(this.#capability, { ...call, approval_grant }, as);
    }
  }

  /** Returns a sentence saying why the budget does not cover the call, or `undefined` if it does. */
  async #excess(db: Database): Promise<string | undefined> {
    const { agent, settings } = this.#options;
    const [quote, { budget }] = [this.#quote, settings];
    if (!quote) return undefined;
    if (budget?.currency !== quote.currency) return 'There is no budget for that.';
    const left = await leftOf(db, agent, this.#period, budget);
    return (quote.most ?? Infinity) > left ? `The budget has ${priced(left, budget.currency)} left.` : undefined;
  }

  async #confirm(reason = ''): Promise<void> {
    const values = oneLine(formatFields(this.#parameters), Infinity);
    const action = `${spoken(this.#capability.name)}${values && ` with ${values}`}`;
    await this.#options.request.confirm(action, `${termsOf(this.#capability)} ${reason}`.trim());
    this.#isConfirmed = true;
  }

  /** Checks the budget and reserves the maximum cost in one commit, so that two calls cannot both take what is left. */
  async #setAside(): Promise<void> {
    const { agent, host } = this.#options;
    const excess = await host.store.write(async (tx) => {
      const reason = this.#isConfirmed ? undefined : await this.#excess(tx);
      if (reason) return reason;
      if (this.#mostCost) await spend(tx, agent, this.#period, this.#mostCost);
      await this.#audit(tx, { outcome: 'begun', quoted: this.#quote?.words, confirmed: this.#isConfirmed });
    });
    if (excess) await this.#confirm(excess).then(() => this.#setAside());
  }

  async #settle(outcome: string, cost?: Money, remoteId?: string): Promise<void> {
    const { agent, host, settings } = this.#options;
    const [setAside, period] = [this.#mostCost, periodOf(settings.budget, host)];
    await host.store.write(async (tx) => {
      if (setAside && period === this.#period)
        await spend(tx, agent, period, { ...setAside, amount: -setAside.amount });
      if (cost) await spend(tx, agent, period, cost);
      await this.#audit(tx, { outcome, cost, remoteId });
    });
  }

  #audit(tx: Database, details: object): Promise<void> {
    const { agent, host, request } = this.#options;
    const { name: capability, side_effect } = this.#capability;
    return audit(tx, {
      at: host.clock.now(),
      kind: 'action',
      actor: agent,
      subject: request.invocationId,
      details: { capability, sideEffect: side_effect.type, ...details },
    });
  }
}

/** Rethrows a declined approval as a `ServiceRefusal`. The service has not acted, so the reservation is released. */
function asRefusal(error: unknown): never {
  throw error instanceof AIPError ? new ServiceRefusal(error.code, error.message, { hint: error.hint }) : error;
}
