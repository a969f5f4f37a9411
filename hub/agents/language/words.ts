// English text handling: splitting a spoken list, joining items into a phrase, and comparing keywords.

const QUOTED = /^["“'‘](.+)["”'’]$/;
const COMPOUND_ITEM = /\b(?:mac|macaroni) and cheese\b|\bfish and chips\b|\bhalf and half\b|\bsalt and vinegar\b/i;
const STARTS_WITH_TASK_VERB =
  /^(?:ask|book|call|check|clean|email|feed|fix|meet|pay|phone|pick|ring|see|tell|text|thank|visit|walk|wash|write)\b/i;
const MAX_WORDS_PER_ITEM = 3;

const STOP_WORDS = new Set(
  `a about an and any are at be can did do does for from had has have how i in is it me my of on or our s some that the
   this to was we were what whats when where wheres which who whos why with you your`.split(/\s+/),
);

export const unquoted = (text: string) => QUOTED.exec(text)?.[1] ?? text;

/** Splits a phrase into items. "milk, eggs and bread" is three; "call Ann and Bob", or any quoted phrase, is one. */
export function splitItems(phrase: string): string[] {
  if (/^["“][^"“”]+["”]$/.test(phrase) || STARTS_WITH_TASK_VERB.test(phrase)) return [unquoted(phrase)];
  const parts = phrase
    .split(/, (?:and )?/i)
    .flatMap((part) => (COMPOUND_ITEM.test(part) ? part : part.split(/ (?:and|&) /i)));
  const areItems = parts.every((part) => part.trim() !== '' && part.split(' ').length <= MAX_WORDS_PER_ITEM);
  return (areItems ? parts : [phrase]).map((part) => unquoted(part.trim()));
}

export function joinItems(items: string[], conjunction = 'and'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : items.join('');
}

export const pluralise = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const asSentence = (text: string) => (/[.!?…]["”]?$/.test(text) ? text : `${text}.`);

/** Returns the words of a text other than stop words, in lower case and without accents or common suffixes. */
export function keywords(text: string): string[] {
  const words =
    text
      .normalize('NFD')
      .replace(/[\u0300-\u036f'’]|(?<=wi)-(?=fi)/gi, '')
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return words
    .filter((word) => !STOP_WORDS.has(word))
    .map((word) => word.replace(/(?<=\p{L}{3})(?:ing|ed|es|e|s)$/u, ''));
}

/**
 * Returns the rows whose text equals the phrase; failing that, those with the same keywords; failing that, those that
 * contain all of the phrase's keywords.
 */
export function findByPhrase<Row>(phrase: string, rows: Row[], textOf: (row: Row) => string): Row[] {
  const words = keywords(phrase);
  const tests = [
    (item: string) => item.toLowerCase() === phrase.toLowerCase(),
    (item: string) => words.length > 0 && keywords(item).join() === words.join(),
    (item: string) => words.length > 0 && words.every((word) => keywords(item).includes(word)),
  ];
  for (const test of tests) {
    const matches = rows.filter((row) => test(textOf(row)));
    if (matches.length > 0) return matches;
  }
  return [];
}
