import { AIPError } from './errors.ts';

/**
 * Decodes text as editors and shells save it: UTF-8, or UTF-16 in either byte order, with or without a byte-order
 * mark, and with any line ending. A legacy code page cannot be told from another, so it is refused, not guessed.
 *
 * @param what Names the source in an error, such as a file's path.
 */
export function decodeText(bytes: Uint8Array, what: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n?/g, (ending) => (ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length)));
  const hint = 'Save it as UTF-8.';
  if (text.includes('\0')) throw new AIPError('bad_request', `${what} is not UTF-8 or UTF-16 text.`, { hint });
  if (isValid(bytes, encoding)) return text;
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  throw new AIPError('bad_request', `${what}, line ${line}: the encoding is not UTF-8 or UTF-16.`, { hint });
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
