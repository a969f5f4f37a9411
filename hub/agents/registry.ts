import { ASSISTANT } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { AgentRecord, AgentSettings, NewAgent, SideEffect } from '../../protocol/records/agents.ts';
import type { Settings } from '../settings/schema.ts';
import type { Store } from '../store/store.ts';
import type { Agent } from './agent.ts';
import { credentialOf } from './credentials.ts';
import { adapterFor, type Surroundings, TRAITS } from './types.ts';

export interface RegisteredAgent {
  id: string;
  settings: AgentSettings;
  source: AgentRecord['source'];
  sideEffect: SideEffect;
  /** Whether a run that a crash cut off may be started again. */
  repeatable: boolean;
  run: Agent;
}

interface AgentsOptions extends Surroundings {
  store: Store;
  settings: Pick<Settings, 'agents'>;
}

/** The agents of this hub: the built-in one, those of the settings file, and those added while it runs. */
export class Agents {
  readonly #options: AgentsOptions;
  readonly #byId = new Map<string, RegisteredAgent>();

  constructor(options: AgentsOptions) {
    this.#options = options;
  }

  /** Where two sources use one id, the settings file wins. */
  async load(): Promise<void> {
    const { store, settings } = this.#options;
    this.#register(ASSISTANT, { type: 'assistant' }, 'built-in');
    const rows = await store.read.selectFrom('agents').selectAll().execute();
    for (const row of rows) this.#register(row.id, JSON.parse(row.settings), 'api');
    for (const [id, agent] of Object.entries(settings.agents)) this.#register(id, agent, 'settings');
  }

  find(id: string): RegisteredAgent | undefined {
    return this.#byId.get(id);
  }

  require(id: string): RegisteredAgent {
    const agent = this.find(id);
    if (agent) return agent;
    throw new AIPError('not_found', `There is no agent ${id}.`, { hint: '`aip agents` lists them.' });
  }

  /** In the order of their ids. */
  list(): RegisteredAgent[] {
    return [...this.#byId.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** Adds an agent, or replaces one that was added this way. Runs under way finish with the old settings. */
  async put({ id, ...settings }: NewAgent): Promise<RegisteredAgent> {
    const { store, clock, env } = this.#options;
    this.#requireChangeable(id);
    if ('apiKey' in settings) {
      throw new AIPError('bad_request', 'The hub stores no keys: name a variable of its environment in "apiKeyEnv".');
    }
    credentialOf(settings, env);
    const row = { id, settings: JSON.stringify(settings), created_at: clock.now() };
    await store.write((tx) =>
      tx
        .insertInto('agents')
        .values(row)
        .onConflict((conflict) => conflict.column('id').doUpdateSet({ settings: row.settings }))
        .execute(),
    );
    return this.#register(id, settings, 'api');
  }

  async remove(id: string): Promise<void> {
    this.#requireChangeable(this.require(id).id);
    await this.#options.store.write((tx) => tx.deleteFrom('agents').where('id', '=', id).execute());
    this.#byId.delete(id);
  }

  #requireChangeable(id: string): void {
    const source = this.find(id)?.source;
    if (source === 'built-in') throw new AIPError('conflict', `The agent ${id} is built in. Choose another id.`);
    if (source === 'settings')
      throw new AIPError('conflict', `The agent ${id} is in the settings file. Change it there.`);
  }

  #register(id: string, settings: AgentSettings, source: RegisteredAgent['source']): RegisteredAgent {
    const traits = TRAITS[settings.type];
    const sideEffect = settings.sideEffect ?? traits.sideEffect;
    const surroundings = this.#options;
    let adapter: Agent | undefined;
    const run: Agent = async function* (request, signal) {
      adapter ??= await adapterFor(settings, surroundings);
      yield* adapter(request, signal);
    };
    const agent = { id, settings, source, sideEffect, repeatable: traits.atomic || sideEffect === 'read', run };
    this.#byId.set(id, agent);
    return agent;
  }
}

export function describeAgent({ id, settings, source, sideEffect }: RegisteredAgent, forOwner: boolean): AgentRecord {
  const { type, name = id, description } = settings;
  const shown = Object.fromEntries(Object.entries(settings).filter(([key]) => key !== 'apiKey'));
  const { capabilities } = TRAITS[type];
  const record = { id, name, description, type, capabilities, status: 'available', sideEffect, source } as const;
  return forOwner ? { ...record, settings: shown } : record;
}
