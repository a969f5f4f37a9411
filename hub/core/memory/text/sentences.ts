// Splits the prose of a block into sentences, and detects sentences that state a decision. The patterns are for
// English.
import { ASSISTANT } from '../../../../protocol/constants.ts';
import type { BlockBody, BlockSource } from '../../../../protocol/records/blocks.ts';

const MAX_PROSE_CHARS = 50_000;
const MAX_SENTENCE_CHARS = 400;

const DECIDED =
  /\b(?:decided|agreed (?:to|on|that)|settled on|opted (?:for|to)|chose|chosen|(?:going|went|go) with|(?:switch(?:ed|ing)|mov(?:ed|ing)) (?:over )?to using|(?:we|i)(?:['’]ll| will| are going to|['’]re going to) (?:use|keep|switch|stick|drop|stay)|let['’]?s (?:use|keep|switch|stick|drop)|decision(?::| is| was))(?!\w)|决定/i;
const RECOMMENDED = /\b(?:i|we)(?:['’]d| would)? (?:recommend|suggest)\b|\bwe should (?:use|switch|go)\b/i;
const UNDECIDED =
  /\b(?:if|whether|unless|once|until|can|could|might)\b[^,;]{0,24}\b(?:decided|agreed|chosen?|settled|go with|use)\b|(?:n['’]t|\bnot|\bnever) (?:yet |been )*(?:decided|agreed|chosen|settled)|[?？]\W*$|^(?:what|when|why|how|did|have|should|which)\b(?!.*[.!]$)/i;

export interface Sentence {
  text: string;
  /** True if a person said or wrote the sentence, and false if an agent did. */
  isFromUser: boolean;
}

/**
 * @param agent The agent that replied, for a conversation block. Replies of the built-in assistant are skipped, because
 * they only repeat what the user said.
 */
export function sentencesIn(block: BlockBody, agent?: string): Sentence[] {
  if (block.type !== 'conversation') {
    return typeof block.content === 'string' ? split(block.content, block.type === 'note') : [];
  }
  let charsLeft = MAX_PROSE_CHARS;
  return block.content.flatMap(({ role, content }) => {
    if (charsLeft <= 0 || (role !== 'user' && agent === ASSISTANT)) return [];
    const text = content.slice(0, charsLeft);
    charsLeft -= text.length;
    return split(text, role === 'user');
  });
}

function split(text: string, isFromUser: boolean): Sentence[] {
  const prose = text
    .slice(0, MAX_PROSE_CHARS)
    .split('```')
    .filter((_, index) => index % 2 === 0)
    .join('\n');
  return prose
    .split(/\n|(?<=[.!?]["”)]?)(?<!\b(?:e\.g|i\.e|vs|etc|Mrs?|Dr)\.) |(?<=[。！？])/)
    .map((each) => each.replace(/^[\s>#*•-]+/, '').trim())
    .filter((each) => /\p{L}/u.test(each))
    .map((each) => ({
      text: each.length > MAX_SENTENCE_CHARS ? `${each.slice(0, MAX_SENTENCE_CHARS).toWellFormed()}…` : each,
      isFromUser,
    }));
}

export const isFirmDecision = ({ text }: Sentence) => DECIDED.test(text) && !UNDECIDED.test(text);
/** Also accepts recommendations, because most choices in a conversation with an agent are made that way. */
export const isDecision = (sentence: Sentence) =>
  isFirmDecision(sentence) || (RECOMMENDED.test(sentence.text) && !UNDECIDED.test(sentence.text));

export interface StoredBlock {
  id: string;
  session_id: string;
  source: string | null;
  created_at: number;
  body: BlockBody;
}

export const agentOf = ({ source }: StoredBlock) => (source ? (JSON.parse(source) as BlockSource).agent : undefined);
