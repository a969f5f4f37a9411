import type { Capability, Values } from './capability.ts';
import { compileTemplate, type Matcher } from './templates.ts';

export interface IntentMatch {
  capability: Capability;
  values: Values;
  confidence: number;
}

const OPENER =
  /^(?:hey|hi|hello|ok(?:ay)?|um+|uh+|er|oh|so|well|and|also|now|just|pl(?:ease|[sz])|kindly|assistant|aip|(?:can|could|would|will) (?:you|u)|i(?: want|['’]?d like| would like| need you)(?: you)? to|go ahead and|let['’]?s)[\s,.!:]+/i;
/**
 * The openers to strip from an answer to a question. Most of `OPENER` could be part of the value: "Just Dance", "Hello
 * Kitty socks".
 */
export const HESITATION = /^(?:um+|uh+|er|(?:ok(?:ay)?|oh|well|please)(?=,))[\s,.]+/i;
/** Closing courtesies that are never part of a note or an item. */
const CLOSER = /(?:[\s,]pl(?:ease|[sz])|[,.!?] ?(?:thanks|thank you))[\s.!?]*$/i;
/**
 * Closing words that may be part of the content, as in "remember to say thank you". Prompts are tried with and without
 * them.
 */
const POSSIBLE_CLOSER = /\s(?:thanks|thank you|thx|for me|too|as well|again|(?:right )?now)[\s.!?]*$/i;
/** How Whisper often writes "add milk to my list": "Admilk", "Ad milk", "At milk" or "Ed milk". */
const MISHEARD_ADD = /^(?:(?:ad|at|ed) |ad(?!d))(?=\p{L}.* to .*list\W*$)/iu;

const matchers = new Map<string, Matcher>();

export function match(template: string, text: string): Values | undefined {
  const matcher = matchers.get(template) ?? compileTemplate(template);
  matchers.set(template, matcher);
  return matcher(text);
}

/** Normalises a prompt's whitespace, and strips opening fillers and closing courtesies. */
export function stripFillers(prompt: string, opener = OPENER): string {
  let text = prompt
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/^(\w+):(?=\p{L})/u, '$1: ')
    .trim();
  for (let before = ''; before !== text; ) {
    before = text;
    text = text.replace(opener, '').replace(CLOSER, '');
  }
  return text;
}

/** Returns every intent that the prompt matches, most confident first. Ties keep the order of declaration. */
export function understand(prompt: string, capabilities: Capability[]): IntentMatch[] {
  const text = stripFillers(prompt).replace(MISHEARD_ADD, 'add ');
  const wordings = [...new Set([text, stripFillers(text.replace(POSSIBLE_CLOSER, '')), prompt.trim()])];
  const matches = wordings.flatMap((wording) =>
    capabilities.flatMap((capability) =>
      capability.intents.flatMap(({ template, confidence }) => {
        const values = match(template, wording);
        return values ? [{ capability, values, confidence }] : [];
      }),
    ),
  );
  return matches.sort((a, b) => b.confidence - a.confidence);
}
