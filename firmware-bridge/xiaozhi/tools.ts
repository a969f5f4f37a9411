// A xiaozhi is an MCP server, with JSON-RPC inside its own messages. Ids must be numbers, and errors have no code.
import { z } from 'zod';
import type { Clock } from '../../protocol/clock.ts';
import { SECOND_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { PRODUCT } from '../../protocol/product.ts';

const LIST_TIMEOUT_MS = 3 * SECOND_MS;
const CALL_TIMEOUT_MS = 30 * SECOND_MS;
const MAX_PAGES = 8;

export interface DeviceTool {
  name: string;
  description?: string;
  /** A JSON Schema. */
  parameters: object;
  /** Throws if the device has not answered, and so may or may not have acted. */
  call(input: Record<string, unknown>): Promise<{ output: string; isError: boolean }>;
}

const response = z.object({
  id: z.number(),
  result: z.unknown().optional(),
  error: z.object({ message: z.string() }).optional(),
});
type Response = z.infer<typeof response>;

const toolDefinition = z.object({
  name: z.string().max(128),
  description: z.string().max(2000).optional(),
  inputSchema: z.looseObject({ type: z.literal('object') }),
});
const toolPage = z.object({
  tools: z.array(toolDefinition.nullable().catch(null)).max(64),
  nextCursor: z.string().optional(),
});
const callResult = z.object({
  content: z.array(z.object({ text: z.string().optional() })),
  isError: z.boolean().optional(),
});

/** An MCP client for the tools of one speaker, such as setting its volume. */
export class XiaozhiTools {
  readonly #options: { clock: Clock; send(payload: object): void };
  readonly #pending = new Map<number, (response?: Response) => void>();
  #lastId = 0;
  #tools?: Promise<DeviceTool[]>;

  constructor(options: { clock: Clock; send(payload: object): void }) {
    this.#options = options;
  }

  /**
   * The tools that the device lists for agents. It also runs unlisted tools, such as a reboot, so those are never
   * called.
   */
  list(): Promise<DeviceTool[]> {
    this.#tools ??= this.#fetch().catch(() => []);
    return this.#tools;
  }

  receive(payload: unknown): void {
    const { data } = response.safeParse(payload);
    if (data) this.#pending.get(data.id)?.(data);
  }

  close(): void {
    for (const settle of this.#pending.values()) settle();
  }

  async #fetch(): Promise<DeviceTool[]> {
    await this.#request(
      'initialize',
      { protocolVersion: '2024-11-05', capabilities: {}, clientInfo: PRODUCT },
      LIST_TIMEOUT_MS,
    );
    const tools: DeviceTool[] = [];
    for (let pages = 0, cursor = ''; pages < MAX_PAGES && (pages === 0 || cursor); pages++) {
      const found = toolPage.parse((await this.#request('tools/list', { cursor }, LIST_TIMEOUT_MS)).result);
      for (const { name, description, inputSchema } of found.tools.filter((tool) => tool !== null)) {
        tools.push({ name, description, parameters: inputSchema, call: (input) => this.#call(name, input) });
      }
      cursor = found.nextCursor ?? '';
    }
    return tools;
  }

  async #call(name: string, input: Record<string, unknown>) {
    const { result, error } = await this.#request('tools/call', { name, arguments: input }, CALL_TIMEOUT_MS);
    const { content = [], isError = false } = callResult.safeParse(result).data ?? {};
    if (error) return { output: error.message, isError: true };
    return { output: content.map(({ text = '[left out]' }) => text).join('\n') || 'Done.', isError };
  }

  #request(method: string, params: object, ms: number): Promise<Response> {
    const { clock, send } = this.#options;
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      const settle = (answer?: Response) => {
        stopTimer();
        this.#pending.delete(id);
        if (answer) resolve(answer);
        else reject(new AIPError('agent_failed', 'The speaker did not answer the call of its tool.'));
      };
      const stopTimer = clock.after(ms, settle);
      this.#pending.set(id, settle);
      send({ jsonrpc: '2.0', id, method, params });
    });
  }
}
