import {
  type CallToolResult,
  Client,
  type Tool as McpTool,
  ProtocolError,
  StreamableHTTPClientTransport,
} from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { DAY_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError, messageOf, systemCodeOf } from '../../../protocol/errors.ts';
import { PRODUCT } from '../../../protocol/product.ts';
import type { SideEffect } from '../../../protocol/records/agents.ts';
import { credentialOf } from '../../base/http-client/credentials.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { ToolServerSettings } from '../../base/settings/schema.ts';
import type { Tool, ToolResult } from '../../core/agents/agent.ts';

const START_TIMEOUT_MS = 40 * SECOND_MS;
const MAX_TOOLS = 512;

/** The hub's client connection to one MCP server. */
export class McpConnection {
  readonly #name: string;
  readonly #settings: ToolServerSettings;
  readonly #apiKey?: string;
  readonly #client: Client;
  #connected?: Promise<void>;

  constructor(name: string, settings: ToolServerSettings, env: Environment) {
    this.#name = name;
    this.#settings = settings;
    this.#apiKey = credentialOf(settings, env);
    this.#client = new Client(PRODUCT, settings.url ? { versionNegotiation: { mode: 'auto' } } : {});
  }

  /** Asks the server every time, so that a tool that has changed is noticed before it is used. */
  async tools(signal: AbortSignal): Promise<Tool[]> {
    try {
      this.#connected ??= this.#client.connect(this.#transport(), { timeout: START_TIMEOUT_MS });
      await this.#connected;
      const { tools } = await this.#client.listTools(undefined, {
        signal,
        timeout: START_TIMEOUT_MS,
        cacheMode: 'bypass',
      });
      if (tools.length > MAX_TOOLS) throw new Error(`it has over ${MAX_TOOLS} tools`);
      return tools.map((tool) => ({
        name: tool.name,
        description: tool.description,
        parameters: tool.inputSchema,
        sideEffect: this.#sideEffectOf(tool),
        call: (input, _request, signal) => this.#call(tool.name, input, signal),
      }));
    } catch (error) {
      throw this.#fault('cannot be used', error);
    }
  }

  close(): Promise<void> {
    return this.#client.close().catch(() => {});
  }

  #transport() {
    const { command = '', args, env, cwd, url } = this.#settings;
    // The SDK passes the child process a few harmless variables such as PATH and HOME, and no others from the hub's
    // environment.
    if (!url) return new StdioClientTransport({ command, args, env, cwd });
    const headers: Record<string, string> = this.#apiKey ? { authorization: `Bearer ${this.#apiKey}` } : {};
    return new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } });
  }

  #sideEffectOf({ name, annotations }: McpTool): SideEffect {
    const declared = new Map(Object.entries(this.#settings.sideEffects ?? {}));
    const hinted = annotations?.readOnlyHint ? 'read' : annotations?.destructiveHint ? 'irreversible' : 'write';
    return declared.get(name) ?? declared.get('*') ?? hinted;
  }

  async #call(name: string, input: Record<string, unknown>, signal: AbortSignal): Promise<ToolResult> {
    try {
      // The long timeout overrides the SDK's default. The run's own time limit applies through `signal`.
      const result = await this.#client.callTool({ name, arguments: input }, { signal, timeout: DAY_MS });
      return { output: textOf(result), isError: result.isError ?? false };
    } catch (error) {
      if (error instanceof ProtocolError) return { output: error.message, isError: true };
      // Nobody knows whether the tool has acted, so the model is not given the chance to try again.
      throw this.#fault(`failed during ${name}`, error);
    }
  }

  #fault(what: string, error: unknown): AIPError {
    const cause = systemCodeOf(error) === 'ENOENT' ? 'its command was not found' : messageOf(error);
    const redacted = (this.#apiKey ? cause.replaceAll(this.#apiKey, '[key]') : cause)
      .slice(0, 300)
      .replace(/[.\s]+$/, '');
    return new AIPError('agent_failed', `The tool server ${this.#name} ${what}: ${redacted}.`);
  }
}

function textOf({ content, structuredContent }: CallToolResult): string {
  const parts = content.map((part) => {
    if (part.type === 'text') return part.text;
    return part.type === 'resource' && 'text' in part.resource ? part.resource.text : `[${part.type} left out]`;
  });
  return parts.join('\n') || JSON.stringify(structuredContent ?? 'Done.');
}
