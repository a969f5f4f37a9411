// Formats structured data as text for a small display or a speaker.
import { isRecord } from '../../../protocol/json.ts';
import { oneLine } from '../../base/http-client/http-client.ts';
import { identifierToWords } from './fields.ts';

const MAX_ITEMS_LISTED = 3;
const MAX_CHARS = 600;
const MESSAGE_FIELDS = ['message', 'summary', 'text'];

/** Formats every field, as in "flight number AA100, seats 2". */
export function formatFields(data: unknown): string {
  if (Array.isArray(data)) return data.map(formatFields).join('; ');
  if (!isRecord(data)) return String(data);
  return Object.entries(data)
    .filter(([, value]) => value !== null)
    .map(([name, value]) => `${identifierToWords(name)} ${formatFields(value)}`)
    .join(', ');
}

function formatBriefly(data: unknown): string {
  if (!Array.isArray(data)) return formatFields(data);
  const more = data.length > MAX_ITEMS_LISTED ? `; and ${data.length - MAX_ITEMS_LISTED} more` : '';
  return data.length === 0 ? 'none' : formatFields(data.slice(0, MAX_ITEMS_LISTED)) + more;
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Returns the result's `message`, `summary` or `text` if it has one, and otherwise lists its fields. */
export function formatResult(result: unknown): string {
  const members = isRecord(result) ? Object.entries(result).filter(([, value]) => value !== null) : [];
  const message = members.find(([name, value]) => MESSAGE_FIELDS.includes(name) && typeof value === 'string')?.[1];
  const sentences = members.map(([name, value]) => `${capitalised(identifierToWords(name))}: ${formatBriefly(value)}`);
  const text = isRecord(result) ? String(message ?? sentences.join('. ')) : formatBriefly(result ?? '');
  if (text.trim() === '') return 'Done.';
  return `${oneLine(text, MAX_CHARS)}${text.length > MAX_CHARS ? '…' : '.'}`.replace(/([!?])\.$/, '$1');
}
