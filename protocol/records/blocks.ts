import { z } from 'zod';
import { line, reference, tags } from '../fields.ts';

const path = line(4096);
const text = z.string().min(1);
const textOrMap = z.union([text, z.record(z.string(), z.json())], 'must be text or a map');

/** The content of each type of block. Fields beyond those named are kept. */
const CONTENT = {
  conversation: z.array(z.object({ role: line(32), content: z.string() }).catchall(z.json())).min(1),
  file: z.object({ path, content: z.string(), language: line(64).optional() }).catchall(z.json()),
  diff: z.object({ path, diff: z.string() }).catchall(z.json()),
  event: textOrMap,
  note: text,
  summary: textOrMap,
  tool_result: z.object({ tool: line(256), input: z.json().optional(), output: z.json() }).catchall(z.json()),
};

export type BlockType = keyof typeof CONTENT;
export const blockType = z.enum(Object.keys(CONTENT) as BlockType[]);

const body = <Type extends BlockType>(type: Type) => z.object({ type: z.literal(type), content: CONTENT[type] });

/** A block's type with the content that goes with it. */
export const blockBody = z.discriminatedUnion('type', [
  body('conversation'),
  body('file'),
  body('diff'),
  body('event'),
  body('note'),
  body('summary'),
  body('tool_result'),
]);

export const blockLabels = z.object({
  tags: tags.optional(),
  pinned: z.boolean().optional(),
  importance: z.number().min(0).max(1).optional(),
});

export const newBlock = blockLabels.extend({ sessionId: reference }).and(blockBody);

export const blockFilter = z.object({
  type: blockType.optional(),
  tag: line(64).optional(),
  pinned: z.boolean().optional(),
  /** Also list the blocks that compaction has replaced with a summary. */
  includeCompacted: z.boolean().optional(),
  /** `asc`, the default, gives the oldest first. */
  order: z.enum(['asc', 'desc']).optional(),
});

export type BlockBody = z.infer<typeof blockBody>;
export type BlockLabels = z.infer<typeof blockLabels>;
export type BlockFilter = z.infer<typeof blockFilter>;

export type Block = BlockBody & {
  id: string;
  sessionId: string;
  metadata: {
    tokenCount: number;
    tags: string[];
    pinned: boolean;
    importance: number;
    /** 0 for an original block. For a summary, one more than the highest level among the blocks that it replaces. */
    compactionLevel: number;
    /** The subset of `tags` that the hub added. */
    autoTags?: string[];
    /** The id of the summary that replaces this block. */
    compactedInto?: string;
  };
  createdAt: string;
  /** On an exchange: who asked, who answered, and in which invocation. */
  source?: BlockSource;
};

export interface BlockSource {
  caller: string;
  /** Set only when blocks are listed. */
  callerName?: string;
  agent: string;
  invocationId: string;
}
