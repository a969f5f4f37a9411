import { keywords } from './words.ts';

/** Only this many characters at the start of a prompt are searched for keywords and parameter values. */
const READ_CHARS = 2000;
export const openingOf = (prompt: string) => prompt.slice(0, READ_CHARS);

/** The top score must be at least this multiple of the next for its candidate to be chosen without asking the user. */
const CLEAR_LEAD = 1.5;

/** Ranks candidates by the keywords that they share with a prompt. A keyword weighs less the more candidates have it. */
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
