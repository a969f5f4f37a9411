import type { Capability, Values } from './capability.ts';
import { compileTemplate, type Matcher } from './templates.ts';

export interface Reading {
  capability: Capability;
  values: Values;
  confidence: number;
}

const OPENER =
  /^(?:hey|hi|hello|ok(?:ay)?|um+|uh+|er|oh|so|well|and|also|now|just|pl(?:ease|[sz])|kindly|assistant|aip|(?:can|could|would|will) (?:you|u)|i(?: want|['’]?d like| would like| need you)(?: you)? to|go ahead and|let['’]?s)[\s,.!:]+/i;
/** Before a bare answer, most openers would be part of it: "Just Dance", "Hello Kitty socks". */
export const HESITATION = /^(?:um+|uh+|er|(?:ok(?:ay)?|oh|well|please)(?=,))[\s,.]+/i;
/** Courtesies that are surely no part of a note or an item. */
const CLOSER = /(?:[\s,]pl(?:ease|[sz])|[,.!?] ?(?:thanks|thank you))[\s.!?]*$/i;
/** Courtesies that may be: "remember to say thank you". */
const POSSIBLE_CLOSER = /\s(?:thanks|thank you|thx|for me|too|as well|again|(?:right )?now)[\s.!?]*$/i;
/** How Whisper often writes "add milk to my list": "Admilk", "Ad milk", "At milk" or "Ed milk". */
const MISHEARD_ADD = /^(?:(?:ad|at|ed) |ad(?!d))(?=\p{L}.* to .*list\W*$)/iu;

const matchers = new Map<string, Matcher>();

export function match(template: string, text: string): Values | undefined {
  const matcher = matchers.get(template) ?? compileTemplate(template);
  matchers.set(template, matcher);
  return matcher(text);
}

/** The words of a prompt that carry its meaning. */
export function gist(prompt: string, opener = OPENER): string {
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

/** What a prompt may be asking for, the surest reading first. Of equally sure ones, the first declared leads. */
export function understand(prompt: string, capabilities: Capability[]): Reading[] {
  const text = gist(prompt).replace(MISHEARD_ADD, 'add ');
  const wordings = [...new Set([text, gist(text.replace(POSSIBLE_CLOSER, '')), prompt.trim()])];
  const readings = wordings.flatMap((wording) =>
    capabilities.flatMap((capability) =>
      capability.intents.flatMap(({ template, confidence }) => {
        const values = match(template, wording);
        return values ? [{ capability, values, confidence }] : [];
      }),
    ),
  );
  return readings.sort((a, b) => b.confidence - a.confidence);
}
