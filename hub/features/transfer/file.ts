// Detects an imported file's format from its contents, and parses it. This module is loaded lazily, on the first
// import.
import { printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS } from '../../../protocol/constants.ts';
import { isDeeperThan, isRecord } from '../../../protocol/json.ts';
import type { ImportReport } from '../../../protocol/records/transfer.ts';
import { decodeText } from '../../../protocol/text.ts';
import { looksLikeBlock, readBlock, readExport } from './aip.ts';
import { looksLikeChatGpt, readChatGpt } from './chatgpt.ts';
import { looksLikeClaudeCode, readClaudeCode } from './claude-code.ts';
import { badFile, type ImportedSession } from './format.ts';

/** A block may be nested as deeply as any request, and an export adds levels around it. */
const MAX_NESTING = 2 * LIMITS.nesting;
const KNOWN_FORMATS_HINT =
  'The hub reads its own exports, AIP blocks, ChatGPT’s conversations.json, and Claude Code’s .jsonl transcripts.';

type LocatedRecord = [location: string, data: unknown];

export function readFile(bytes: Uint8Array, leftOut: ImportReport['leftOut']): ImportedSession[] {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b)
    throw badFile('The file is a ZIP archive', 'Unpack it, and import its conversations.json.');
  const text = decodeText(bytes, 'The file');
  if (text.trim() === '') throw badFile('The file is empty');
  const lines = text.split('\n').flatMap((line, index) => (line.trim() === '' ? [] : [{ line, number: index + 1 }]));
  const isJsonLines = lines.length > 1 && /^\s*\{.*\}\s*$/s.test(lines[0]?.line ?? '');
  if (!isJsonLines) return readData(parseJson(text, 1), leftOut);
  return readRecords(
    lines.map(({ line, number }) => [`Line ${number}`, parseJson(line, number)]),
    leftOut,
  );
}

export function readData(input: unknown, leftOut: ImportReport['leftOut']): ImportedSession[] {
  // An export saved with `curl` is still wrapped in the API's `{ data }` envelope.
  const data =
    isRecord(input) && 'data' in input && !('blocks' in input) && !looksLikeBlock(input) ? input.data : input;
  if (isRecord(data) && ('blocks' in data || 'format' in data)) return [readExport(data)];
  const records = Array.isArray(data) ? data : [data];
  const noun = records.some(looksLikeChatGpt) ? 'Conversation' : 'Block';
  return readRecords(
    records.map((record, index) => [`${noun} ${index + 1}`, record]),
    leftOut,
  );
}

function readRecords(records: LocatedRecord[], leftOut: ImportReport['leftOut']): ImportedSession[] {
  const all = records.map(([, data]) => data);
  const sessions = (() => {
    if (all.some(looksLikeChatGpt)) return records.map(([location, data]) => readChatGpt(data, location, leftOut));
    if (looksLikeClaudeCode(all)) return [readClaudeCode(records, leftOut)];
    if (all.length > 0 && !all.some(looksLikeBlock))
      throw badFile('The file is in no format that the hub knows', KNOWN_FORMATS_HINT);
    return [
      { session: {}, blocks: records.map(([location, data]) => readBlock(data, location)), lists: [], preferences: [] },
    ];
  })().filter(({ blocks }) => blocks.length > 0);
  if (sessions.length === 0) throw badFile('The file holds no messages');
  return sessions;
}

function parseJson(text: string, firstLine: number): unknown {
  if (isDeeperThan(text, MAX_NESTING))
    throw badFile(`The JSON that begins on line ${firstLine} is nested over ${MAX_NESTING} deep`);
  try {
    return JSON.parse(text);
  } catch {
    // JSON.parse often gives no position, so parse again with jsonc-parser and throw at its first error.
    const onError: Parameters<typeof visit>[1]['onError'] = (code, offset, _, line, column) => {
      const cause =
        text.slice(offset).trim() === ''
          ? 'it is cut short'
          : printParseErrorCode(code)
              .replace(/(?<!^)[A-Z]/g, ' $&')
              .toLowerCase();
      throw badFile(`Line ${firstLine + line}, column ${column + 1}, is not JSON: ${cause}`);
    };
    visit(text, { onError }, { disallowComments: true });
    throw badFile(`What begins on line ${firstLine} is not JSON`);
  }
}
