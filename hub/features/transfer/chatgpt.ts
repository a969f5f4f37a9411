// `conversations.json` of ChatGPT's data export. Each conversation is a tree, in which an edit or a retry makes a branch.
import { z } from 'zod';
import { isRecord } from '../../../protocol/json.ts';
import type { ImportReport } from '../../../protocol/records/transfer.ts';
import { badFile, type ImportedSession, nameFrom, parseAt, Transcript } from './format.ts';

/** A timestamp from this value up is taken to be in milliseconds, and a smaller one in seconds. */
const MAX_EPOCH_SECONDS = 1e11;

const text = z.string().nullish();
const time = z
  .number()
  .min(0)
  .max(1000 * MAX_EPOCH_SECONDS)
  .nullish();
const message = z.object({
  author: z.object({ role: z.string().min(1).max(32), name: text }),
  create_time: time,
  recipient: text,
  content: z.object({
    content_type: z.string().default('text'),
    parts: z.array(z.unknown()).nullish(),
    text,
    result: text,
  }),
  metadata: z.object({ is_visually_hidden_from_conversation: z.boolean().nullish() }).nullish(),
});
const conversation = z.object({
  title: text,
  create_time: time,
  current_node: text,
  mapping: z.record(z.string(), z.object({ parent: text, message: message.nullish() })),
});

type Message = z.infer<typeof message>;

export const looksLikeChatGpt = (data: unknown) => isRecord(data) && 'mapping' in data;

const isoOf = (epochTime?: number | null) =>
  epochTime ? new Date(epochTime < MAX_EPOCH_SECONDS ? 1000 * epochTime : epochTime).toISOString() : undefined;

export function readChatGpt(data: unknown, location: string, leftOut: ImportReport['leftOut']): ImportedSession {
  const { title, create_time, current_node, mapping } = parseAt(location, conversation, data);
  const nodes = new Map(Object.entries(mapping));
  const activeBranch = new Set<string>();
  for (let at: string | null | undefined = current_node ?? [...nodes.keys()].at(-1); at; at = nodes.get(at)?.parent) {
    if (activeBranch.has(at)) throw badFile(`${location}: its messages are each other's parents`);
    if (activeBranch.size === 0 && !nodes.has(at)) throw badFile(`${location}: "current_node" is not in its "mapping"`);
    activeBranch.add(at);
  }

  const transcript = new Transcript(leftOut);
  for (const [id, node] of nodes)
    if (node.message && !activeBranch.has(id)) transcript.leaveOut('messages on other branches');
  let [at, input] = [isoOf(create_time), undefined as string | undefined];
  for (const said of [...activeBranch].reverse().flatMap((id) => nodes.get(id)?.message ?? [])) {
    const { author, recipient, metadata } = said;
    const words = textOf(said, transcript);
    at = isoOf(said.create_time) ?? at;
    if (author.role === 'tool') {
      if (words || input)
        transcript.blocks.push({
          type: 'tool_result',
          content: { tool: nameFrom(author.name) ?? 'tool', ...(input && { input }), output: words },
          createdAt: at,
        });
      input = undefined;
    } else if (recipient && recipient !== 'all') input = words;
    else if (!metadata?.is_visually_hidden_from_conversation) transcript.addMessage(author.role, words, at);
    else if (words) transcript.leaveOut('hidden messages');
  }
  return transcript.toSession(nameFrom(title), 'chatgpt');
}

/**
 * Returns a message's text. Transcribed speech is a part with a `text` field. Images and audio are only references to
 * other files, so they are counted as left out.
 */
function textOf({ content }: Message, transcript: Transcript): string {
  const whole = content.text ?? content.result;
  if (!content.parts && typeof whole !== 'string') transcript.leaveOut(content.content_type);
  const words = (content.parts ?? [whole]).flatMap((part) => {
    const said = isRecord(part) ? part.text : part;
    if (typeof said !== 'string' && isRecord(part)) transcript.leaveOut('attachments');
    return typeof said === 'string' ? said : [];
  });
  return words.join('\n');
}
