import type { Values } from './capability.ts';
import { TIME_SLOTS } from './when.ts';

/** Matches the whitespace and punctuation between two words, as people type it and as speech recognisers write it. */
const GAP = String.raw`[,:;.!?…]{0,12}\s+(?:[-–—]\s+)?`;

const TODO = "(?:to|two|2)[ -]?do(?:'?s)?";
const STOP_WORD = String.raw`(?:my|the|our|your|an?|to|on|onto|in|into|from|off|of|this|that|lists?|is|are)\s`;
const NAME_WORD = String.raw`(?!${STOP_WORD})[a-z\dé][a-z\dé'&-]{0,29}`;

/**
 * The pattern for each type of slot. A list's name may not contain stop words, which separates it from the item before
 * it.
 */
const SLOT_TYPES: Record<string, string> = {
  text: String.raw`\S.*?`,
  /** Like `text`, but keeps closing punctuation, which may be part of a password. */
  verbatim: String.raw`\S.*`,
  name: `${TODO}|things to do|${NAME_WORD}(?: ${NAME_WORD}){0,2}?(?: ${TODO})?`,
  usualList: `${TODO}|shopping|groceries|tasks`,
  unnamedList: 'list',
  timerKind: '(?:timer|alarm|reminder)s?(?: and (?:timer|alarm|reminder)s)?',
  all: 'all|both|every',
  infinitive: '(?:to|that|about|of) .*?',
  ...TIME_SLOTS,
  preference: "(?:i prefer|my favou?rite|i(?: a|'?)m allergic to) .*?",
  speaker: 'i|my|you|your|we|our',
};

/**
 * Slot types for the prefilter, in which a time slot matches any text. A RegExp is compiled on first use, and the time
 * patterns compile slowly, so the full pattern runs only if the prefilter matches.
 */
const LOOSE_TYPES = {
  ...SLOT_TYPES,
  ...Object.fromEntries(Object.keys(TIME_SLOTS).map((type) => [type, '.{1,200}?'])),
};

/** Phrases that many templates share. */
const RULES: Record<string, string> = {
  my: '(my|the|our|a)',
  list: '[<my>] ({list:name} list|list (called|named|for|of) {list:name}|{list:usualList}|{list:unnamedList})',
  what_is: "(what's|what is|what are|what was)",
  tell: '(tell me|read [me|out|back]|show [me]|give me|list|check|get)',
};

export type Matcher = (text: string) => Values | undefined;

/**
 * Turns a template into a test of a whole utterance. `(a|b)` is a choice, `[a]` is optional, `<rule>` is a shared
 * phrase, and `{slot}` or `{slot:type}` takes a value. Case and apostrophes do not matter; values keep their spelling.
 */
export function compileTemplate(template: string): Matcher {
  const { pattern, slots } = patternOf(template, SLOT_TYPES);
  const prefilter = patternOf(template, LOOSE_TYPES).pattern;

  return (text) => {
    const matchable = `${toMatchable(text)} `;
    const spans =
      prefilter.source === pattern.source || prefilter.test(matchable) ? pattern.exec(matchable)?.indices : undefined;
    if (!spans) return undefined;
    const filled = slots.flatMap((slot, index) => {
      const span = spans[index + 1];
      return span ? [[slot, text.slice(...span)]] : [];
    });
    return Object.fromEntries(filled);
  };
}

function patternOf(template: string, types: Record<string, string>): { pattern: RegExp; slots: string[] } {
  const slots: string[] = [];
  const source = expandRules(template).replace(
    /\{(\w+)(?::(\w+))?\}|[\w'-]+|[ ([\]]/g,
    (token, slot, type = 'text') => {
      if (!slot) return REGEXP_SYMBOLS[token] ?? token.replaceAll("'", "'?") + GAP;
      slots.push(slot);
      return `(${types[type]})${GAP}`;
    },
  );
  return { pattern: new RegExp(`^(?:${source})$`, 'isd'), slots };
}

/**
 * Normalises apostrophes and replaces each non-ASCII letter or digit with "é", preserving length so that match offsets
 * apply to the original. Unicode classes in every template would take a third of a second to compile, delaying the
 * first press.
 */
const toMatchable = (text: string) =>
  text.replace(/[’‘`´]/g, "'").replace(/(?!\w)[\p{L}\p{M}\p{N}]/gu, (letter) => 'é'.repeat(letter.length));

const REGEXP_SYMBOLS: Record<string, string> = { ' ': '', '(': '(?:', '[': '(?:', ']': ')?' };

function expandRules(template: string): string {
  return template.replace(/<(\w+)>/g, (_, rule: string) => {
    if (!RULES[rule]) throw new Error(`A template uses the unknown rule <${rule}>.`);
    return `(${expandRules(RULES[rule])})`;
  });
}
