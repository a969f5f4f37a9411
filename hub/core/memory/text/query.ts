// Parses a search query into phrases, each a space-separated list of terms. User input never reaches the index as query
// syntax.
import { foldWord, partsOf, phraseOf, UNSPACED, wordsIn } from './terms.ts';

const MAX_PHRASES = 32;
/** Limits the cost of a phrase, since each of its terms needs another index scan. */
const MAX_PHRASE_TERMS = 24;
const QUOTED = /["“„«「]([^"“”„«»「」]+)["”“»」]/g;
/** A compound such as "auth.ts", "/api/users" or "e-mail" is searched for as a phrase, as well as word by word. */
const COMPOUND = /[\p{L}\p{N}]+(?:[._/:@-]+[\p{L}\p{N}]+)+/gu;
const UNSPACED_RUN = new RegExp(`[${UNSPACED}]+`, 'gu');
const STOP_WORDS = new Set(
  `a about after again all also am an and any are as at be because been before being but by can could did didnt do does
  doesnt doing dont for from had has have having he her here him his how i if im in instead into is isnt it its ive just me
  more most my no not of on once or other our out over please she should so some such than that the their them then there
  these they this those to too up us very was we were what when where which while who whom why will with would you your
  的 了 是 在 我 你 他 她 它 我们 你们 吗 呢 吧 和 有 这 那 什么 怎么 哪里 为什么 の は が を に で と`.split(/\s+/),
);

export interface Query {
  /** Phrases that a result must contain. */
  required: string[];
  /** Optional phrases. A result ranks higher the more of them it contains. */
  wanted: string[];
}

export const isStopWord = (word: string) => STOP_WORDS.has(foldWord(word));

let segmenter: Intl.Segmenter | undefined;

function unspacedWords(text: string): string[] {
  return (text.match(UNSPACED_RUN) ?? []).flatMap((run) => {
    segmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
    // Korean attaches particles to the end of a word, so also search for the word's first two syllables.
    if (/\p{sc=Hangul}/u.test(run)) return [run, run.slice(0, 2)];
    return [...Array.from(segmenter.segment(run), ({ segment }) => segment), run];
  });
}

/** @param quotesBind Whether quoted text is a required phrase, as a person typing a search expects. */
export function parseQuery(text: string, { quotesBind = true } = {}): Query {
  const required = quotesBind ? Array.from(text.matchAll(QUOTED), ([, quoted = '']) => phraseOf(quoted)) : [];
  const rest = quotesBind ? text.replace(QUOTED, ' ') : text;
  const spaced = rest.replace(UNSPACED_RUN, ' ');
  const words = wordsIn(spaced);
  const all = [...words.map((word) => word.text), ...unspacedWords(rest)];
  const significant = all.filter((word) => !isStopWord(word));
  const wanted = [
    ...(significant.length > 0 || required.length > 0 ? significant : all).map(phraseOf),
    ...(spaced.match(COMPOUND) ?? []).map(phraseOf),
    ...words.map((word) => partsOf(word).join(' ')),
  ];
  const shortened = (phrase: string) => phrase.split(' ', MAX_PHRASE_TERMS).join(' ');
  const distinct = (phrases: string[]) => [...new Set(phrases.filter(Boolean).map(shortened))].slice(0, MAX_PHRASES);
  return { required: distinct(required), wanted: distinct(wanted) };
}

export const phrasesOf = ({ required, wanted }: Query) => [...required, ...wanted];
export const hasPhrase = (terms: string, phrase: string) => ` ${terms} `.includes(` ${phrase} `);
