// Reads the hub's own export format, and AIP blocks in either published spelling (camelCase or snake_case).
import { z } from 'zod';
import { agentId, count, name, tags } from '../../../protocol/fields.ts';
import { isRecord } from '../../../protocol/json.ts';
import { blockBody, blockLabels } from '../../../protocol/records/blocks.ts';
import { newPreference } from '../../../protocol/records/context.ts';
import { EXPORT_FORMAT, EXPORT_VERSION } from '../../../protocol/records/transfer.ts';
import type { BlockInput } from '../../core/memory/context/contents.ts';
import { MAX_PREFERENCES_PER_SESSION } from '../../core/memory/learning/preferences.ts';
import { badFile, type ImportedSession, parseAt, time } from './format.ts';

const id = z.string().max(200);

const blockAttributes = z.object({
  id: id.optional(),
  createdAt: time.optional(),
  source: z.object({ caller: id, agent: id, invocationId: id }).optional(),
  metadata: blockLabels.extend({
    autoTags: tags.optional(),
    compactionLevel: count.max(1_000_000).optional(),
    compactedInto: id.optional(),
  }),
});

const session = z
  .object({
    id,
    name,
    defaultAgent: agentId,
    tags,
    createdAt: time,
    updatedAt: time,
    metrics: z.object({ compactionCount: count, invocationCount: count }).partial(),
  })
  .partial();

const exportContents = z.object({
  blocks: z.array(z.unknown()),
  lists: z
    .array(z.object({ list: z.string().min(1).max(2000), item: z.string().min(1).max(2000) }))
    .max(10_000)
    .default([]),
  preferences: z
    .array(
      newPreference
        .pick({ key: true, value: true })
        .extend({ source: z.object({ blockId: id, quote: z.string().max(1000) }).optional(), updatedAt: time }),
    )
    .max(MAX_PREFERENCES_PER_SESSION)
    .default([]),
});

/**
 * Converts an object's top-level keys to camelCase, and drops null values. `idKey` becomes `id`, and `block_type`
 * becomes `type`. Returns `undefined` if `data` is not an object.
 */
function normaliseKeys(data: unknown, idKey?: string): Record<string, unknown> | undefined {
  if (!isRecord(data)) return undefined;
  const keyOf = (key: string) =>
    key === idKey
      ? 'id'
      : key === 'block_type'
        ? 'type'
        : key.replace(/_([a-z])/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(
    Object.entries(data).flatMap(([key, value]) => (value === null ? [] : [[keyOf(key), value]])),
  );
}

export const looksLikeBlock = (data: unknown) =>
  isRecord(data) && ('block_type' in data || 'block_id' in data || ('type' in data && 'content' in data));

/** Parses one block. Its labels may be in `metadata`, or at the top level as in a request to create a block. */
export function readBlock(data: unknown, location: string): BlockInput {
  const block = normaliseKeys(data, 'block_id');
  if (!block) throw badFile(`${location} is not a map`);
  if (block.metadata !== undefined && !isRecord(block.metadata)) throw badFile(`${location}: "metadata" must be a map`);
  const { tags, pinned, importance } = block;
  const metadata = { tags, pinned, importance, ...normaliseKeys(block.metadata) };
  return { ...parseAt(location, blockBody, block), ...parseAt(location, blockAttributes, { ...block, metadata }) };
}

export function readExport(data: Record<string, unknown>): ImportedSession {
  const { format = EXPORT_FORMAT, version = EXPORT_VERSION } = data;
  if (format !== EXPORT_FORMAT) throw badFile(`The file's "format" is not "${EXPORT_FORMAT}"`);
  if (version !== EXPORT_VERSION)
    throw badFile(
      `This hub reads version ${EXPORT_VERSION} of the format, and the file's "version" is another`,
      'Upgrade the hub.',
    );
  const { blocks, ...others } = parseAt('The file', exportContents, data);
  const sessionFields = normaliseKeys(data.session ?? data, 'session_id');
  return {
    ...others,
    session: parseAt(
      'The session',
      session,
      sessionFields && { ...sessionFields, metrics: normaliseKeys(sessionFields.metrics) },
    ),
    blocks: blocks.map((block, index) => readBlock(block, `Block ${index + 1}`)),
  };
}
