// The hub's MCP tools, for `/mcp` and `aip mcp` alike. Each only performs operations, which check their own permissions.

import { McpServer, type ServerContext } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { awaitAnswer, DEFAULT_QUESTION_SECONDS, type Perform } from './awaiting.ts';
import { type Clock, every } from './clock.ts';
import { DEFAULT_SESSION_ALIAS, SECOND_MS } from './constants.ts';
import { AIPError } from './errors.ts';
import { byId, name, reference, tags } from './fields.ts';
import { type InvokeRequest, type InvokeResult, invokeRequest } from './invoke.ts';
import { PRODUCT } from './product.ts';
import { blockFilter, blockType } from './records/blocks.ts';
import { newAnnouncement, newQuestion, type QuestionRecord } from './records/messages.ts';
import { pageRequest } from './records/pages.ts';
import type { RouteName } from './routes.ts';

const PROGRESS_MS = 5 * SECOND_MS;

export interface McpBackend {
  clock: Clock;
  perform: Perform;
  /** Gives a whole page, with its `meta`. */
  list(name: RouteName, params: object): Promise<object>;
  invoke(request: InvokeRequest, signal: AbortSignal): Promise<InvokeResult>;
  /** What a client may be told of an error. */
  present(error: unknown): AIPError;
}

const session = reference.default(DEFAULT_SESSION_ALIAS).describe('A session id. Left out, the default session.');

export function createMcpServer({ clock, perform, list, invoke, present }: McpBackend): McpServer {
  const instructions =
    'This hub reaches a person through their own devices, such as a button, a speaker or a phone, even when they are away from the computer.';
  const server = new McpServer(PRODUCT, { instructions });

  function tool<Input extends z.ZodObject>(
    toolName: string,
    { description, input, readOnly = false }: { description: string; input: Input; readOnly?: boolean },
    run: (input: z.output<Input>, signal: AbortSignal) => Promise<object>,
  ): void {
    const inputSchema: z.ZodObject = input;
    server.registerTool(
      toolName,
      { description, inputSchema, annotations: { readOnlyHint: readOnly } },
      async (given, context) => {
        const stopReporting = reportProgress(context, clock);
        try {
          const structuredContent = JSON.parse(JSON.stringify(await run(input.parse(given), context.mcpReq.signal)));
          return { content: [{ type: 'text', text: JSON.stringify(structuredContent) }], structuredContent };
        } catch (thrown) {
          const { code, message, hint = '' } = present(thrown);
          return { content: [{ type: 'text', text: `${code}: ${message} ${hint}`.trim() }], isError: true };
        } finally {
          stopReporting();
        }
      },
    );
  }

  tool(
    'ask_human',
    {
      description:
        'Asks the person a multiple-choice question on their devices, and waits for the answer: ten minutes, unless expiresIn says otherwise. The status "expired" means that nobody answered, which is not a yes.',
      input: newQuestion,
    },
    async ({ expiresIn = DEFAULT_QUESTION_SECONDS, ...question }, signal) => {
      const asked = await perform<QuestionRecord>('questions.create', { ...question, expiresIn });
      if (asked.devices.length === 0) {
        await perform('questions.withdraw', { id: asked.id });
        throw new AIPError('not_found', 'No device is paired with the hub, so there is nobody to ask.');
      }
      const { status, option, options, device } = await awaitAnswer(asked, perform, signal);
      return { status, option, label: options.find(({ id }) => id === option)?.label, device };
    },
  );

  tool(
    'announce',
    {
      description:
        'Tells the person something on their devices, without waiting. A device that is asleep gets it on waking.',
      input: newAnnouncement,
    },
    (announcement) => perform('announcements.create', announcement),
  );

  tool(
    'invoke',
    {
      description:
        "Asks one of the hub's agents, and waits for its reply. The built-in one keeps the person's lists, notes and timers.",
      input: invokeRequest.pick({ prompt: true, agent: true, deliverTo: true }).extend({ session }),
    },
    invoke,
  );

  tool(
    'list_agents',
    { description: 'Lists the agents that invoke can ask.', input: z.object({}), readOnly: true },
    async () => ({
      agents: (await perform<{ id: string; description?: string; status: string }[]>('agents.list', {})).map(
        ({ id, description, status }) => ({ id, description, status }),
      ),
    }),
  );

  tool(
    'list_sessions',
    {
      description: 'Lists sessions, the newest first. A session is a conversation that devices and agents share.',
      input: pageRequest,
      readOnly: true,
    },
    (page) => list('sessions.list', page),
  );

  tool(
    'create_session',
    { description: 'Makes a session.', input: z.object({ name, tags: tags.optional() }) },
    (fields) => perform('sessions.create', fields),
  );

  tool(
    'read_session',
    {
      description: 'Reads the blocks of a session: its exchanges, notes and files. The newest come first.',
      input: blockFilter.extend({ ...pageRequest.shape, session }),
      readOnly: true,
    },
    ({ session, ...query }) => list('blocks.list', { order: 'desc', ...query, sessionId: session }),
  );

  tool('read_block', { description: 'Reads one block.', input: byId, readOnly: true }, (block) =>
    perform('blocks.get', block),
  );

  tool(
    'save_block',
    {
      description: 'Saves something to a session, so that the person can ask about it later from any device.',
      input: z.object({
        session,
        type: blockType.default('note'),
        content: z
          .union([z.string(), z.looseObject({}), z.array(z.looseObject({}))])
          .describe(
            'Text for a note, summary or event; {path, content} for a file; {path, diff} for a diff; [{role, content}] for a conversation; {tool, input, output} for a tool_result.',
          ),
        tags: tags.optional(),
        pinned: z.boolean().optional().describe('Shown to agents with every request.'),
      }),
    },
    ({ session, ...block }) => perform('blocks.create', { ...block, sessionId: session }),
  );

  return server;
}

/** Tells a client that asked for it that the wait goes on, which also keeps it from timing out. */
function reportProgress({ mcpReq }: ServerContext, clock: Clock): () => void {
  const progressToken = mcpReq._meta?.progressToken;
  if (progressToken === undefined) return () => {};
  let progress = 0;
  const report = () => {
    const params = { progressToken, progress: ++progress, message: 'Waiting for an answer' };
    mcpReq.notify({ method: 'notifications/progress', params }).catch(() => {});
  };
  report();
  return every(clock, PROGRESS_MS, report);
}
