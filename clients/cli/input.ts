import { readUpTo } from '../../protocol/bytes.ts';
import { LIMITS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { decodeText } from '../../protocol/text.ts';

/**
 * Joins the command line's words, then appends standard input if a word is "-", or if there are none and input is
 * piped.
 */
export async function textFrom(words: string[], what: string): Promise<string> {
  const isPiped = words.includes('-') || (words.length === 0 && !process.stdin.isTTY);
  const given = [words.filter((word) => word !== '-').join(' '), isPiped ? await readStandardInput() : ''];
  const text = given.filter((part) => part.trim() !== '').join('\n\n');
  if (text === '') throw new AIPError('bad_request', `Give ${what}, as an argument or on standard input.`);
  return text;
}

async function readStandardInput(): Promise<string> {
  const what = 'Standard input';
  return decodeText(await readUpTo(process.stdin, LIMITS.bodyBytes, what), what).trimEnd();
}
