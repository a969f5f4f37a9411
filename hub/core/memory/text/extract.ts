// Extractive summarisation, which needs no model: it selects the sentences that best cover a text's most frequent
// words.
import { isStopWord } from './query.ts';
import { wordsIn } from './terms.ts';
import { countTokens } from './tokens.ts';

/** A line's score is divided by at least this many terms, so that very short lines get no advantage. */
const MIN_SCORED_TERMS = 8;

/**
 * Picks lines within a token budget, and returns them in their original order. Each pick lowers the weight of its
 * words, so that the picks do not repeat each other (SumBasic: Nenkova and Vanderwende, 2005).
 */
export function extractSummary(lines: string[], maxTokens: number): string[] {
  const candidates = [...new Set(lines)].map((text) => ({
    text,
    tokens: countTokens(text) + 1,
    terms: [...new Set(wordsIn(text).flatMap(({ text: word, term }) => (isStopWord(word) ? [] : term)))],
    isPicked: false,
  }));
  const weights = new Map<string, number>();
  for (const { terms } of candidates)
    for (const term of terms) weights.set(term, (weights.get(term) ?? 0) + 1 / (candidates.length + 1));
  const scoreOf = (terms: string[]) =>
    terms.reduce((sum, term) => sum + (weights.get(term) ?? 0), 0) / Math.max(terms.length, MIN_SCORED_TERMS);

  for (let tokensLeft = maxTokens; ; ) {
    let best: { candidate: (typeof candidates)[number]; score: number } | undefined;
    for (const candidate of candidates) {
      const score = candidate.isPicked || candidate.tokens > tokensLeft ? -1 : scoreOf(candidate.terms);
      if (score >= (best?.score ?? 0)) best = { candidate, score };
    }
    if (!best) return candidates.flatMap(({ text, isPicked }) => (isPicked ? text : []));
    best.candidate.isPicked = true;
    tokensLeft -= best.candidate.tokens;
    for (const term of best.candidate.terms) weights.set(term, (weights.get(term) ?? 0) ** 2 / 2);
  }
}
