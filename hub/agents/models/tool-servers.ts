import { AIPError } from '../../../protocol/errors.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Tool } from '../../core/agents/agent.ts';
import type { Component } from '../../core/lifecycle/component.ts';
import type { McpConnection } from './mcp-connection.ts';

/**
 * The MCP servers configured in the settings. Each is connected when an agent first needs it, and again after a
 * failure.
 */
export class ToolServers implements Component {
  readonly #options: { settings: Pick<Settings, 'toolServers'>; env: Environment };
  readonly #connections = new Map<string, McpConnection>();
  #stopped = false;

  constructor(options: { settings: Pick<Settings, 'toolServers'>; env: Environment }) {
    this.#options = options;
  }

  has(name: string): boolean {
    return Object.hasOwn(this.#options.settings.toolServers, name);
  }

  async toolsOf(name: string, signal: AbortSignal): Promise<Tool[]> {
    const { settings, env } = this.#options;
    const server = this.has(name) ? settings.toolServers[name] : undefined;
    if (!server) throw new AIPError('agent_failed', `The settings have no tool server ${name}.`);
    const { McpConnection } = await import('./mcp-connection.ts');
    if (this.#stopped) throw new AIPError('unavailable', 'The hub is stopping.');

    const cached = this.#connections.get(name);
    // Listing tools has no side effects, so on failure it is safe to reconnect silently and list them again.
    const listed = await cached?.tools(signal).catch(() => signal.throwIfAborted());
    if (listed) return listed;
    void cached?.close();
    const current = this.#connections.get(name);
    const fresh = current && current !== cached ? current : new McpConnection(name, server, env);
    this.#connections.set(name, fresh);
    return fresh.tools(signal);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([...this.#connections.values()].map((connection) => connection.close()));
  }
}
