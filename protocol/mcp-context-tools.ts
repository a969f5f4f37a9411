// The MCP tools for sessions and what is in them.
import { z } from 'zod';
import type { Perform } from './await-answer.ts';
import { DEFAULT_SESSION_ALIAS } from './constants.ts';
import { byId, name, reference, tags } from './fields.ts';
import { blockFilter, blockLabels, blockType } from './records/blocks.ts';
import { compactionRequest, newPreference } from './records/context.ts';
import { pageRequest } from './records/pages.ts';
import { searchRequest } from './records/search.ts';
import { sessionFork } from './records/sessions.ts';
import type { RouteName } from './routes.ts';

export type AddTool = <Input extends z.ZodObject>(
  name: string,
  about: { description: string; input: Input; readOnly?: boolean },
  run: (input: z.output<Input>, signal: AbortSignal) => Promise<object>,
) => void;

export interface Operations {
  perform: Perform;
  /** Calls a list operation, and returns the whole page with its `meta`. */
  list(name: RouteName, params: object): Promise<object>;
}

export const session = reference
  .default(DEFAULT_SESSION_ALIAS)
  .describe('A session id. Left out, the default session.');

export function addContextTools(tool: AddTool, { perform, list }: Operations): void {
  tool(
    'search',
    {
      description:
        'Searches everything that was said or saved in the sessions. Ask in plain words; what is in quotes must match exactly.',
      input: searchRequest,
      readOnly: true,
    },
    (request) => perform('search', request),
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

  tool(
    'label_block',
    { description: 'Pins a block, or replaces its tags or its importance.', input: blockLabels.extend(byId.shape) },
    (labels) => perform('blocks.update', labels),
  );

  tool(
    'fork_session',
    {
      description: 'Makes a session from copies of the blocks of another: all, or those that the filters choose.',
      input: sessionFork.extend({ session }),
    },
    ({ session, ...fork }) => perform('sessions.fork', { ...fork, id: session }),
  );

  tool(
    'compact_session',
    {
      description: 'Puts a summary in the place of old blocks, which stay searchable.',
      input: compactionRequest.extend({ session }),
    },
    ({ session, ...request }) => perform('sessions.compact', { ...request, id: session }),
  );

  tool(
    'export_session',
    {
      description: 'Gives a whole session, which may be very long. To read one, prefer search or read_session.',
      input: z.object({ session }),
      readOnly: true,
    },
    ({ session }) => perform('sessions.export', { id: session }),
  );

  tool(
    'import_session',
    { description: 'Makes a session from what export_session gave.', input: z.object({ data: z.looseObject({}) }) },
    ({ data }) => perform('sessions.import', data),
  );

  tool(
    'get_preferences',
    {
      description:
        "Lists the person's preferences, with where each was learned. Of several with one key, the first stands.",
      input: z.object({}),
      readOnly: true,
    },
    async () => ({ preferences: await perform('preferences.list', {}) }),
  );

  tool(
    'set_preference',
    { description: 'Sets a preference, which agents are then told.', input: newPreference },
    (preference) => perform('preferences.set', preference),
  );
}
