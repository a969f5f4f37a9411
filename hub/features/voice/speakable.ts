const URL_PATTERN = String.raw`\b(?:https?:\/\/|www\.)[^\s<>]*[^\s<>.,;:!?)*_"'”’。，！？]`;
const LINK_PATTERN = String.raw`!?\[([^\[\]]*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])`;
const CODE_PATTERN = '`+([^`]*)`+';

/** Markup within a line that has to be taken as a whole. */
export const SPANS = new RegExp(`${CODE_PATTERN}|${LINK_PATTERN}|<?${URL_PATTERN}>?`, 'gu');

/** Code that is as good as a word: a name, a file, a short command. */
const PLAIN_CODE = /^[\p{L}\p{N} ._/-]{1,32}(\(\))?$/u;
const LINE_MARKS = /^\s*(?:(?:#{1,6}|[-*+•]|\[[ xX]\])\s+|>\s*)+/;
const LINK_DEFINITION = /^\s*\[[^\]]+\]:\s+(<|https?:).*/;
const HTML_TAG = /<\/?[a-z][a-z0-9]*(?:\s[^<>]*)?\/?>/gi;
const EMOJI =
  /[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}]|\u200d|\ufe0f|\u20e3|[\u{e0020}-\u{e007f}]/gu;
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&nbsp;': ' ', '&quot;': '"' };

/** A piece of Markdown as a person would read it out. Gives "" if there is nothing to say. */
export function speakable(markdown: string): string {
  const words = markdown
    .replace(LINK_DEFINITION, '')
    .replace(LINE_MARKS, '')
    .replace(/\[(\^\w+|\d+)\](?![([])/g, '')
    .replace(SPANS, (_span, code?: string, label?: string) => {
      if (code !== undefined) return PLAIN_CODE.test(code) ? code.replace('()', '') : 'some code';
      return label?.replace(new RegExp(URL_PATTERN, 'gu'), 'a link') ?? 'a link';
    })
    .replace(HTML_TAG, ' ')
    .replace(/&\w+;/g, (entity) => ENTITIES[entity] ?? entity)
    .replace(EMOJI, '')
    .replace(/^\s*\||\|\s*$/g, '')
    .replace(/\s*\|\s*/g, ', ')
    .replace(/(?<=\d) ?\* ?(?=\d)/g, ' × ')
    .replace(/[*`\\]|~~/g, '')
    // Synthesisers take brackets, tags and control characters for commands.
    .replace(/<(?! ?\d| )/g, ' ')
    .replace(/[_[\]\s\p{Cc}]+/gu, ' ')
    .replace(/ (?=[.,;:!?](\s|$))/g, '')
    .trim();
  return /[\p{L}\p{N}]/u.test(words) ? words.toWellFormed() : '';
}
