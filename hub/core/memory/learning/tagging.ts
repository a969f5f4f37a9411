import { MAX_TAGS } from '../../../../protocol/fields.ts';
import type { ContextRules } from '../../../../protocol/records/context.ts';
import { noteChange } from '../../../base/store/events.ts';
import { prepared } from '../../../base/store/prepared.ts';
import type { Database } from '../../../base/store/tables.ts';
import { searchableText } from '../text/passages.ts';
import { agentOf, isDecision, type StoredBlock, sentencesIn } from '../text/sentences.ts';
import { wordsIn } from '../text/terms.ts';
import { preferencesIn } from './learning.ts';
import { TECHNICAL_TOPICS, TECHNOLOGIES, TOPICS, Vocabulary } from './vocabulary.ts';

const MAX_READ_CHARS = 10_000;
const MAX_TAGS_PER_KIND = 5;
/** File names, routes, and names of functions. */
const ENTITY =
  /(?<![\w./@-])(?:[\w.-]{0,40}\/){0,8}([\w-][\w.-]{0,40}\.(?:[jt]sx?|py|rs|go|java|kt|swift|cpp|cs|rb|php|sql|ya?ml|json|toml|md|s?css|html|sh|ino))\b|\b(?:GET|POST|PUT|PATCH|DELETE) (\/[\w/:{}-]{1,60})|\b([A-Za-z_]\w{2,40}\(\))/g;
const NOT_A_FILE_NAME = /^(?:node|next|vue|react)\.js$/i;

const customVocabularies = new WeakMap<ContextRules, Vocabulary>();

function tagsFor(block: StoredBlock, rules: ContextRules): string[] {
  const custom = customVocabularies.get(rules) ?? new Vocabulary(rules.tagRules.map(({ tag, words }) => [tag, words]));
  customVocabularies.set(rules, custom);
  const text = searchableText(block.body).slice(0, MAX_READ_CHARS);
  const terms = wordsIn(text).map(({ term }) => term);
  const sentences = sentencesIn(block.body, agentOf(block));
  const [topics, technologies] = [TOPICS.namesIn(terms), TECHNOLOGIES.namesIn(terms)];
  const isTechnical = technologies.length > 0 || topics.some((topic) => TECHNICAL_TOPICS.includes(topic));
  const entities = Array.from(text.matchAll(ENTITY), ([, file, route, name]) => file ?? route ?? name ?? '');
  const byKind = {
    topics,
    technologies,
    decisions: sentences.some(isDecision) ? ['decision', ...(isTechnical ? ['architecture-decision'] : [])] : [],
    entities: [...new Set(entities)].filter((entity) => !NOT_A_FILE_NAME.test(entity)),
    preferences: preferencesIn(sentences).length > 0 ? ['preference'] : [],
  };
  return [
    ...new Set([
      ...custom.namesIn(terms),
      ...rules.tagKinds.flatMap((kind) => byKind[kind].slice(0, MAX_TAGS_PER_KIND)),
    ]),
  ];
}

const tagsOn = prepared((db, { id }: { id: string }) =>
  db.selectFrom('block_tags').select(['tag', 'auto']).where('owner_id', '=', id),
);
const addTag = prepared((tx, row: { owner_id: string; tag: string; position: number }) =>
  tx.insertInto('block_tags').values({ ...row, auto: 1 }),
);

/**
 * Replaces a block's automatic tags, and returns true. With `isFirst`, a block that already has automatic tags (a copy
 * or an import) is left unchanged, and the result is false.
 */
export async function tagAutomatically(
  tx: Database,
  block: StoredBlock,
  rules: ContextRules,
  { isFirst }: { isFirst: boolean },
): Promise<boolean> {
  const { rows } = await tagsOn(tx, { id: block.id });
  const manual = rows.filter(({ auto }) => !auto).map(({ tag }) => tag);
  const hasAutomatic = manual.length < rows.length;
  if (hasAutomatic && isFirst) return false;
  if (hasAutomatic) await tx.deleteFrom('block_tags').where('owner_id', '=', block.id).where('auto', '=', 1).execute();
  const found = tagsFor(block, rules)
    .filter((tag) => !manual.includes(tag))
    .slice(0, MAX_TAGS - manual.length);
  for (const [index, tag] of found.entries()) await addTag(tx, { owner_id: block.id, tag, position: MAX_TAGS + index });
  if (hasAutomatic || found.length > 0) noteChange(tx, `session:${block.session_id}`);
  return true;
}
