import { keywords } from './words.ts';

/** How much of a prompt is searched for words and values. */
const READ_CHARS = 2000;
export const openingOf = (prompt: string) => prompt.slice(0, READ_CHARS);

/** The best must be this far ahead of the next to be taken without asking. */
const CLEAR_LEAD = 1.5;

/** Orders things by the words that they share with a prompt. A word counts for less the more of them have it. */
export function rankByWords<Thing>(prompt: string, things: Thing[], wordsOf: (thing: Thing) => string) {
  const said = [...new Set(keywords(openingOf(prompt)))];
  const known = things.map((thing) => ({ thing, words: new Set(keywords(wordsOf(thing))), score: 0 }));
  for (const word of said) {
    const having = known.filter(({ words }) => words.has(word));
    for (const each of having) each.score += 1 / having.length;
  }
  const [best, next] = known.sort((a, b) => b.score - a.score);
  const bestScore = best?.score ?? 0;
  return {
    ranked: known.map(({ thing }) => thing),
    matching: known.filter(({ score }) => score > 0).map(({ thing }) => thing),
    isClear: !next || (bestScore > 0 && bestScore >= CLEAR_LEAD * next.score),
  };
}
