// A transcript of Claude Code: one record on each line, in `~/.claude/projects`.
import { z } from 'zod';
import { isRecord } from '../../../protocol/json.ts';
import type { ImportReport } from '../../../protocol/records/transfer.ts';
import { type ImportedSession, nameFrom, parseAt, Transcript, time } from './format.ts';

const text = z.string().nullish();
const part = z.object({
  type: z.string(),
  text,
  id: text,
  name: text,
  input: z.json().optional(),
  tool_use_id: text,
  content: z.unknown().optional(),
});
const parts = z
  .union(
    [z.string().transform((value) => [{ type: 'text', text: value }]), z.array(z.unknown())],
    'must be text or a list',
  )
  .pipe(z.array(part));
const turn = z.object({
  type: z.string(),
  uuid: text,
  timestamp: time.nullish(),
  isMeta: z.boolean().nullish(),
  isCompactSummary: z.boolean().nullish(),
  message: z.object({ content: parts }),
});

const isTurn = (data: unknown) => isRecord(data) && (data.type === 'user' || data.type === 'assistant');

export const looksLikeClaudeCode = (records: unknown[]) =>
  records.some((each) => isTurn(each) && isRecord(each) && 'message' in each);

export function readClaudeCode(
  records: [location: string, data: unknown][],
  leftOut: ImportReport['leftOut'],
): ImportedSession {
  const transcript = new Transcript(leftOut);
  const titles: Record<string, unknown> = {};
  const calls = new Map<unknown, z.infer<typeof part>>();
  const seen = new Set<string>();

  function textIn(content: unknown): string {
    if (!Array.isArray(content)) return typeof content === 'string' ? content : '';
    const texts = content.flatMap((each) => (isRecord(each) && typeof each.text === 'string' ? each.text : []));
    if (texts.length < content.length) transcript.leaveOut('attachments');
    return texts.join('\n');
  }

  function addToolResult({ name, input }: Partial<z.infer<typeof part>>, output: string, createdAt?: string): void {
    transcript.blocks.push({
      type: 'tool_result',
      content: { tool: nameFrom(name) ?? 'tool', ...(input !== undefined && { input }), output },
      createdAt,
    });
  }

  for (const [location, data] of records) {
    // The other records are bookkeeping, of kinds that change from one release to the next.
    if (!isTurn(data)) {
      if (isRecord(data) && isRecord(data.message)) transcript.leaveOut('messages of unknown kinds');
      if (isRecord(data))
        for (const key of ['customTitle', 'aiTitle', 'summary']) titles[key] = data[key] ?? titles[key];
      continue;
    }
    const { type: role, uuid, timestamp, isMeta, isCompactSummary, message } = parseAt(location, turn, data);
    // A conversation that is resumed repeats its earlier records.
    if (uuid && seen.has(uuid)) continue;
    if (uuid) seen.add(uuid);
    const createdAt = timestamp ?? undefined;
    for (const each of message.content) {
      if (isMeta) transcript.leaveOut('hidden messages');
      else if (each.type === 'text' && isCompactSummary && each.text)
        transcript.blocks.push({ type: 'summary', content: each.text, createdAt });
      else if (each.type === 'text') transcript.addMessage(role, each.text ?? '', createdAt);
      else if (each.type === 'tool_use') calls.set(each.id, each);
      else if (each.type === 'tool_result')
        addToolResult(calls.get(each.tool_use_id) ?? {}, textIn(each.content), createdAt);
      else transcript.leaveOut(/thinking/.test(each.type) ? 'thoughts' : 'attachments');
      if (each.type === 'tool_result') calls.delete(each.tool_use_id);
    }
  }
  for (const unanswered of calls.values()) addToolResult(unanswered, '', transcript.blocks.at(-1)?.createdAt);
  return transcript.toSession(
    nameFrom(Object.values(titles).find((title) => typeof title === 'string')),
    'claude-code',
  );
}
