import { ASSISTANT, AUTO, HOUR_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { parse } from '../../../protocol/parse.ts';
import type { AgentApproval, AgentSettings, NewAgent } from '../../../protocol/records/agents.ts';
import { type DialInManifest, dialInManifest } from '../../../protocol/tasks.ts';
import { contact } from '../../agents/types.ts';
import { checkAgent } from '../../app/check-settings.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Database } from '../../base/store/tables.ts';
import { type AuditStamp, audit, THE_HUB } from '../audit/entries.ts';
import type { AgentHost } from './agent.ts';
import { type Approval, loadApprovals, saveApproval } from './approval.ts';
import { manifestHash } from './manifests.ts';
import { RegisteredAgent, type Registration } from './registered.ts';

/** How long the owner waits for an agent's manifest when adding or approving it. */
const MANIFEST_MS = 45 * SECOND_MS;
const DIAL_IN_TIMEOUT_MS = HOUR_MS;

interface AgentsOptions extends Omit<AgentHost, 'findAgent'> {
  settings: Pick<Settings, 'agents' | 'toolServers'>;
}

/** The agents of this hub: the built-in one, those of the settings file, those added while it runs, and those that dial in. */
export class Agents {
  readonly #options: AgentsOptions & AgentHost;
  readonly #byId = new Map<string, RegisteredAgent>();

  constructor(options: AgentsOptions) {
    this.#options = { ...options, findAgent: (id) => this.find(id) };
  }

  /** Reads them from the database. One that is unchanged stays as it is. Where two sources use one id, the settings file wins. */
  async load(db: Database): Promise<void> {
    const approvalOf = await loadApprovals(db);
    const all = new Map<string, Pick<Registration, 'settings' | 'source'>>([
      [ASSISTANT, { settings: { type: 'assistant' }, source: 'built-in' }],
    ]);
    for (const row of await db.selectFrom('agents').selectAll().execute()) {
      const settings: AgentSettings = JSON.parse(row.settings);
      all.set(row.id, { settings, source: sourceOf(settings) });
    }
    for (const [id, settings] of Object.entries(this.#options.settings.agents))
      all.set(id, { settings, source: 'settings' });

    for (const agent of this.list()) if (!all.has(agent.id)) this.#unregister(agent);
    for (const [id, { settings, source }] of all) {
      const [known, approval] = [this.find(id), approvalOf(id, settings)];
      if (known && manifestHash(known.settings) === manifestHash(settings)) known.approval = approval;
      else this.#register({ id, settings, source, approval });
    }
  }

  /** As `require`, for an agent that another replica may have added a moment ago. */
  async lookUp(id: string, db: Database): Promise<RegisteredAgent> {
    if (!this.find(id) && this.#options.store.channel) await this.load(db);
    return this.require(id);
  }

  find(id: string): RegisteredAgent | undefined {
    return this.#byId.get(id);
  }

  require(id: string): RegisteredAgent {
    const agent = this.find(id);
    if (agent) return agent;
    throw new AIPError('not_found', `There is no agent ${id}.`, { hint: '`aip agents` lists them.' });
  }

  /** An agent that the owner has named "auto" keeps that name. */
  isAuto(id: string): boolean {
    return id === AUTO && !this.find(id);
  }

  /** In the order of their ids. */
  list(): RegisteredAgent[] {
    return [...this.#byId.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** Adds an agent, approved as it is now, or replaces one that was added this way. */
  async put({ id, ...settings }: NewAgent, actor: string): Promise<RegisteredAgent> {
    this.#requireChangeable(id);
    if ('apiKey' in settings) {
      throw new AIPError('bad_request', 'The hub stores no keys: name a variable of its environment in "apiKeyEnv".');
    }
    checkAgent(settings, this.#options.settings, this.#options.env, (other) => this.find(other)?.settings);
    return this.#store(id, settings, { manifest: await this.#manifestNow(id, settings) }, actor);
  }

  /** Approves the change that was last noticed. An approval of permissions alone leaves a change waiting. */
  async approve(
    id: string,
    { manifestHash: expected, permissions }: AgentApproval,
    actor: string,
  ): Promise<RegisteredAgent> {
    const agent = this.require(id);
    const { settings, approval } = agent;
    if (permissions && expected === undefined) {
      await agent.saveApproval({ ...approval, permissions }, actor);
      return agent;
    }
    const manifest =
      approval.pending ?? (settings.type === 'dial-in' ? approval.manifest : await this.#manifestNow(id, settings));
    if (expected !== undefined && expected !== manifestHash(manifest)) {
      await agent.checkManifest(manifest);
      throw new AIPError('conflict', `That is not the manifest that ${id} shows now.`, {
        hint: `See \`aip agents show ${id}\`.`,
      });
    }
    const approved = { manifest, permissions: permissions ?? approval.permissions };
    if (settings.type === 'dial-in')
      return this.#store(id, dialInSettings(settings.device, parse(dialInManifest, manifest)), approved, actor);
    await agent.saveApproval(approved, actor);
    return agent;
  }

  async remove(id: string, actor: string): Promise<void> {
    const agent = this.require(id);
    this.#requireChangeable(id);
    const { store, clock } = this.#options;
    await store.write((tx) => erase(tx, id, { actor, at: clock.now() }));
    this.#unregister(agent);
  }

  /** A device offers an agent. Its first offer stands as approved, since the owner has let the device in for this. */
  async enrol(device: string, id: string, manifest: DialInManifest): Promise<RegisteredAgent> {
    const known = this.#servedBy(device);
    if (known && known.id !== id)
      throw new AIPError('conflict', `This device serves the agent ${known.id}, and can serve no other.`);
    if (known) {
      await known.checkManifest(manifest);
      known.breaker.reset();
      return known;
    }
    if (this.find(id) || id === AUTO)
      throw new AIPError('conflict', `There is already an agent ${id}.`, {
        hint: 'Choose another id, or revoke the device that serves it.',
      });
    return this.#store(id, dialInSettings(device, manifest), { manifest }, device);
  }

  /** The part of revoking a device that is stored. `dismiss` follows once it is committed. */
  async forgetAgentOf(tx: Database, device: string): Promise<void> {
    const agent = this.#servedBy(device);
    if (agent) await erase(tx, agent.id, { actor: THE_HUB, at: this.#options.clock.now() });
  }

  dismiss(device: string): void {
    const agent = this.#servedBy(device);
    if (agent) this.#unregister(agent);
    this.#options.taskQueues.close(device);
  }

  #servedBy(device: string): RegisteredAgent | undefined {
    return this.list().find(({ settings }) => settings.type === 'dial-in' && settings.device === device);
  }

  async #manifestNow(id: string, settings: AgentSettings): Promise<unknown> {
    const signal = AbortSignal.timeout(MANIFEST_MS);
    return (await contact(id, settings, this.#options, signal)).manifest;
  }

  #requireChangeable(id: string): void {
    const source = this.find(id)?.source;
    if (source === 'built-in') throw new AIPError('conflict', `The agent ${id} is built in. Choose another id.`);
    if (source === 'settings')
      throw new AIPError('conflict', `The agent ${id} is in the settings file. Change it there.`);
    if (source === 'device')
      throw new AIPError('conflict', `The agent ${id} dials in. To remove it, revoke its device.`);
  }

  async #store(id: string, settings: AgentSettings, approval: Approval, actor: string): Promise<RegisteredAgent> {
    const { store, clock } = this.#options;
    await store.write(async (tx) => {
      await forget(tx, id);
      await tx
        .insertInto('agents')
        .values({ id, settings: JSON.stringify(settings), created_at: clock.now() })
        .execute();
      await saveApproval(tx, { id, settings, approval }, { actor, at: clock.now() });
    });
    return this.#register({ id, settings, source: sourceOf(settings), approval });
  }

  #register(registration: Registration): RegisteredAgent {
    const former = this.find(registration.id);
    if (former) this.#unregister(former);
    const agent = new RegisteredAgent(registration, this.#options);
    this.#byId.set(agent.id, agent);
    return agent;
  }

  #unregister(agent: RegisteredAgent): void {
    agent.isRetired = true;
    this.#byId.delete(agent.id);
  }
}

const sourceOf = ({ type }: AgentSettings) => (type === 'dial-in' ? 'device' : 'api');

function dialInSettings(
  device: string,
  { description, sideEffect, timeoutMs = DIAL_IN_TIMEOUT_MS }: DialInManifest,
): AgentSettings {
  return { type: 'dial-in', device, description, sideEffect, timeoutMs };
}

async function forget(tx: Database, id: string): Promise<void> {
  noteChange(tx, 'agents');
  await tx.deleteFrom('agents').where('id', '=', id).execute();
  for (const table of ['approvals', 'conversations'] as const)
    await tx.deleteFrom(table).where('agent_id', '=', id).execute();
}

/** An agent that is replaced keeps its trust and what it has spent. One that is removed does not. */
async function erase(tx: Database, id: string, stamp: AuditStamp): Promise<void> {
  await forget(tx, id);
  for (const table of ['trust', 'spending'] as const) await tx.deleteFrom(table).where('agent_id', '=', id).execute();
  await audit(tx, { ...stamp, kind: 'agent.removed', subject: id });
}
