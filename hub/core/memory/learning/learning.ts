// Extracts preferences from English sentences by pattern matching. Only the user's words are used, never an agent's.
import { type ContextRules, newPreference } from '../../../../protocol/records/context.ts';
import type { Database } from '../../../base/store/tables.ts';
import { agentOf, type Sentence, type StoredBlock, sentencesIn } from '../text/sentences.ts';
import { foldWord, wordsIn } from '../text/terms.ts';
import { learnPreference } from './preferences.ts';
import { vocabularyOf } from './vocabulary.ts';

const MAX_VALUE_CHARS = 120;
const MAX_PREFERENCES_PER_BLOCK = 10;

const PREFERS =
  /\b(?:i|we|user)(?: (?:really|generally|usually|much|strongly|still|now))? (?:prefers?|always (?:use|want)s?) (?:to (?:use |have |write )?|using )?(.+)/i;
/**
 * People use these phrasings much more loosely than "prefer", so a match counts only if it falls in one of
 * `CATEGORIES`.
 */
const LIKES =
  /(?:\b(?:i|we|user)(?: really)? (?:like|love)s?|^(?:please )?always(?: use)?|\bfrom now on,?(?: use)?) (?:to (?:use |write )?|using )?(.+)/i;
const AVOIDS = /\b(?:(?:i|we) (?:don['’]t like|do not like|dislike|hate|never use)|never use) (.+)/i;
const FACTS: [RegExp, (found: string[]) => [key: string, value: string]][] = [
  [
    /\bmy favou?rite (\p{L}+(?: \p{L}+)?) (?:is|are) (.+)/iu,
    ([, thing = '', value = '']) => [`favourite_${thing.split(' ').map(foldWord).join('_')}`, value],
  ],
  [/\b(?:[Cc]all me|[Mm]y name is) (\p{Lu}[\p{L}'-]+)$/u, ([, name = '']) => ['name', name]],
  [
    /\bi(?:['’]m| am) (?:an? )?(vegetarian|vegan|pescatarian|gluten[- ]free|lactose intolerant)\b/i,
    ([, diet = '']) => ['diet', diet],
  ],
  [/\bi(?:['’]m| am) allergic to (.+)/i, ([, what = '']) => ['allergies', what]],
];
const CATEGORIES = vocabularyOf({
  error_handling: 'exceptions, error handling, result types, error codes, fail fast, try catch',
  formatting:
    'const, tabs, spaces, semicolons, quotes, return types, trailing commas, indentation, camelcase, snake case, prettier',
  coding_style: 'functional, immutable, object oriented, oop, pure functions, composition, early returns, declarative',
  architecture: 'modular, dependency injection, microservices, monolith, hexagonal, event driven',
  testing: 'tdd, unit tests, integration tests, vitest, jest, pytest',
  language: 'typescript, javascript, python, rust, golang, java, kotlin, swift, c++, c#, ruby, php',
  database: 'postgres, postgresql, mysql, sqlite, mongodb',
  units: 'metric, imperial, celsius, fahrenheit, kilometres, kilometers, miles',
  replies: 'answers, replies, responses, explanations, concise',
});
/** Matches a trailing clause that says what the item is preferred to, or in which situation. */
const COMPARISON = / (?:over|to|rather than|instead of|for|in|when|because|with|on|at|but) .*/i;
const VAGUE_REFERENCE =
  /^(?:it|that|this|these|those|them|you|not|the (?:first|second|other|former|latter))\b|\bones?$/i;

interface StatedPreference {
  key: string;
  value: string;
  quote: string;
}

const categoryOf = (item: string) => CATEGORIES.namesIn(wordsIn(item).map(({ term }) => term))[0];

/**
 * Returns the last word of a short item, for use as the preference's key. "oat milk" gets the key "milk", so a later
 * "soy milk" replaces it.
 */
function headNounOf(item: string): string | undefined {
  const words = wordsIn(item.replace(COMPARISON, ''));
  const key = words.length <= 4 && !VAGUE_REFERENCE.test(item) ? foldWord(words.at(-1)?.text ?? '') : '';
  return /^\p{L}{2,40}$/u.test(key) ? key : undefined;
}

function parseSentence(quote: string): [key: string, value: string][] {
  const text = quote.replace(/[.!\s]+$/, '');
  if (/[?？]$|\b(?:if|whether|what|which) (?:do |would )?(?:i|we)\b/i.test(text)) return [];
  const facts = FACTS.flatMap(([pattern, read]) => {
    const found = pattern.exec(text);
    return found ? [read(found)] : [];
  });
  const [avoided, preferred, liked] = [AVOIDS, PREFERS, LIKES].map((pattern) => pattern.exec(text)?.[1]);
  const items = (avoided ?? preferred ?? liked)?.split(/,? and |, /) ?? [];
  const chosen = items.flatMap((item): [string, string][] => {
    const key = categoryOf(item) ?? (preferred && !avoided ? headNounOf(item) : undefined);
    return key ? [[key, avoided ? `not ${item}` : item]] : [];
  });
  return [...facts, ...chosen].filter(
    ([key, value]) => value.length <= MAX_VALUE_CHARS && newPreference.safeParse({ key, value }).success,
  );
}

/** Returns the preferences stated in one block's sentences. Values with the same key are joined with commas. */
export function preferencesIn(sentences: Sentence[]): StatedPreference[] {
  const stated = new Map<string, StatedPreference>();
  for (const { text: quote } of sentences.filter(({ isFromUser }) => isFromUser)) {
    for (const [key, value] of parseSentence(quote)) {
      const earlier = stated.get(key);
      if (!earlier) stated.set(key, { key, value, quote });
      else if (earlier.value.length < MAX_VALUE_CHARS && !earlier.value.includes(value)) earlier.value += `, ${value}`;
    }
  }
  return [...stated.values()].slice(0, MAX_PREFERENCES_PER_BLOCK);
}

export async function learnFrom(tx: Database, block: StoredBlock, { tagKinds }: ContextRules): Promise<void> {
  if (!tagKinds.includes('preferences')) return;
  const { id: block_id, session_id, created_at: updated_at } = block;
  for (const stated of preferencesIn(sentencesIn(block.body, agentOf(block)))) {
    await learnPreference(tx, { ...stated, block_id, session_id, updated_at });
  }
}
