// Turns text into index terms by tokenising, folding and stemming. Blocks and queries go through the same steps, so any
// change here requires rebuilding the index.
import { stemmer } from 'stemmer';

/** Scripts that put no space between words. Each character is a term, and a word is a phrase of them. */
export const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー`;
const LETTER = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}])`;
const WORD = new RegExp(
  String.raw`[${UNSPACED}][\u3099\u309a]?|${LETTER}+(?:['’]${LETTER}+)*(?:(?<=\p{L})(?:\+\+|#)(?!${LETTER}))?`,
  'gu',
);
const ASCII_WORD = /[a-z\d]+(?:'[a-z\d]+)*(?:(?<=[a-z])(?:\+\+|#)(?![a-z\d]))?/gi;
const CAMEL_CASE_PART = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
/** Replacements for letters that Unicode normalisation (NFKD) does not decompose. */
const PLAIN_LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
const MAX_TERM_CHARS = 48;

export interface Word {
  text: string;
  term: string;
  at: number;
}

export function wordsIn(text: string): Word[] {
  const pattern = /\P{ASCII}/u.test(text) ? WORD : ASCII_WORD;
  return Array.from(text.matchAll(pattern), ({ 0: word, index }) => ({
    text: word,
    term: termOf(word),
    at: index,
  })).filter(({ term }) => term);
}

/** Lower-cases a word, and strips its accents, its apostrophes and a final "'s". */
export function foldWord(word: string): string {
  const lower = word.toLowerCase().replace(/['’]s$|['’]/g, '');
  if (/^\p{ASCII}*$/u.test(lower)) return lower;
  return lower
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[^\p{L}\p{M}\p{N}+#]/gu, '')
    .replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

function termOf(word: string): string {
  const plain = foldWord(word.length > MAX_TERM_CHARS ? word.slice(0, MAX_TERM_CHARS).toWellFormed() : word);
  return /^[a-z]+$/.test(plain) ? stemmer(plain) : plain;
}

/** Splits a camelCase identifier such as "getUserById" into terms. Returns an empty list for an ordinary word. */
export const partsOf = ({ text }: Word): string[] =>
  /[a-z][A-Z]/.test(text) ? (text.match(CAMEL_CASE_PART) ?? []).map(termOf) : [];

export const phraseOf = (text: string) =>
  wordsIn(text)
    .map(({ term }) => term)
    .join(' ');

/**
 * Returns the terms to index for a text. The parts of camelCase identifiers go last, so that they cannot interrupt a
 * phrase.
 */
export function indexedTerms(text: string): string {
  const words = wordsIn(text);
  return [...words.map(({ term }) => term), ...words.flatMap(partsOf)].join(' ');
}
