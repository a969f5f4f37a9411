import { DEFAULT_SESSION_ALIAS, EVERYTHING, FIRST_SESSION } from '../../../protocol/constants.ts';
import type { Grant, GrantRequest } from '../../../protocol/records/access.ts';
import type { Store } from '../../base/store/store.ts';
import { namedIn } from '../../core/access/grants.ts';
import type { Agents } from '../../core/agents/registry.ts';
import { requireSession } from '../../core/memory/sessions/sessions.ts';

export const KEY_GRANT: Grant = { sessions: [EVERYTHING], agents: [EVERYTHING], scopes: ['invoke', 'read', 'write'] };

interface GrantResolverOptions {
  store: Store;
  agents: Agents;
  defaultAgent: string;
}

/** Turns the owner's partial grant request into a complete grant. */
export class GrantResolver {
  /** The default for a device. */
  readonly forDevice: Grant;
  /**
   * The default for an MCP client. It adds `announce` and `ask`, because such a client's purpose is to contact the
   * user.
   */
  readonly forMcpClient: Grant;
  readonly #options: GrantResolverOptions;

  constructor(options: GrantResolverOptions) {
    this.#options = options;
    this.forDevice = { sessions: [FIRST_SESSION], agents: [options.defaultAgent], scopes: ['invoke', 'read', 'write'] };
    this.forMcpClient = { ...this.forDevice, scopes: ['invoke', 'read', 'write', 'announce', 'ask'] };
  }

  /**
   * Completes a request from `base`. The sessions and agents that it names must exist, so that a mistake shows now and
   * not at the first press.
   */
  async resolve(request: GrantRequest, base: Grant): Promise<Grant> {
    const { store, agents } = this.#options;
    const sessions = request.sessions?.map((id) => (id === DEFAULT_SESSION_ALIAS ? FIRST_SESSION : id));
    for (const id of namedIn(sessions ?? [])) await requireSession(store.read, id);
    for (const id of namedIn(request.agents ?? [])) if (!agents.isAuto(id)) await agents.lookUp(id, store.read);

    const scopes = request.scopes ?? base.scopes;
    // A caller with `admin` can widen any grant, its own included, so a narrower grant would only mislead.
    const widest = scopes.includes('admin') ? [EVERYTHING] : [];
    return {
      sessions: [...new Set([...(sessions ?? base.sessions), ...widest])],
      agents: [...new Set([...(request.agents ?? base.agents), ...widest])],
      scopes: [...new Set(scopes)],
    };
  }
}
