import type { SearchHit } from '../../../../protocol/records/search.ts';
import { phrasesOf, type Query } from './query.ts';
import { partsOf, wordsIn } from './terms.ts';

const SNIPPET_CHARS = 240;
const LEAD_CHARS = 50;

type Span = [from: number, to: number];

/** Returns the part of a passage with the most query matches, as a single line, and the offsets of those matches. */
export function snippetOf(passage: string, query: Query): Pick<SearchHit, 'snippet' | 'highlights'> {
  const text = passage.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const spans = spansIn(text, query);
  const spansVisibleFrom = (from: number) =>
    spans.filter(([start, end]) => start >= from && end <= from + SNIPPET_CHARS);
  const starts = [
    0,
    ...spans.map(([start]) => wordStart(text, Math.min(start - LEAD_CHARS, text.length - SNIPPET_CHARS + 1), start)),
  ];
  const from = starts.reduce((best, start) =>
    spansVisibleFrom(start).length > spansVisibleFrom(best).length ? start : best,
  );
  const to = from + SNIPPET_CHARS;
  const lead = from > 0 ? '…' : '';
  return {
    snippet: `${lead}${text.slice(from, to).toWellFormed()}${to < text.length ? '…' : ''}`,
    highlights: spansVisibleFrom(from).map(([start, end]) => [start - from + lead.length, end - from + lead.length]),
  };
}

function wordStart(text: string, near: number, latest: number): number {
  if (near <= 0) return 0;
  const afterSpace = text.indexOf(' ', near - 1) + 1;
  return afterSpace > 0 && afterSpace <= latest ? afterSpace : near;
}

function spansIn(text: string, query: Query): Span[] {
  const words = wordsIn(text);
  const phrases = phrasesOf(query).map((phrase) => phrase.split(' '));
  const spans: Span[] = [];
  for (const [index, word] of words.entries()) {
    const lengths = phrases.map((terms) => {
      if (terms.every((term, offset) => words[index + offset]?.term === term)) return terms.length;
      return terms.length === 1 && partsOf(word).some((part) => part === terms[0]) ? 1 : 0;
    });
    const longest = Math.max(0, ...lengths);
    const [last, previous] = [longest > 0 && words[index + longest - 1], spans.at(-1)];
    if (!last) continue;
    const end = last.at + last.text.length;
    if (previous && word.at <= previous[1]) previous[1] = Math.max(previous[1], end);
    else spans.push([word.at, end]);
  }
  return spans;
}
