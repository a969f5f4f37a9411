// The framing of Wyoming, the protocol of Home Assistant's voice services: a line of JSON, more JSON, then a payload.
import { z } from 'zod';
import { bytesOf } from './audio/pcm.ts';
import { concatenate } from './bytes.ts';
import { MIB } from './constants.ts';

/** Wyoming sets no size limits, so this one is ours. */
const MAX_PART_BYTES = 4 * MIB;
const NEWLINE = 10;

const fields = z.record(z.string(), z.unknown());
const length = z.int().min(0).max(MAX_PART_BYTES).nullish();
const header = z.object({ type: z.string(), data: fields.nullish(), data_length: length, payload_length: length });

export interface WyomingEvent {
  type: string;
  data: Record<string, unknown>;
  payload: Uint8Array;
}

/** Parses a service's URL for `net.connect`. Returns `undefined` unless it has the form tcp://HOST:PORT. */
export function wyomingAddress(url: string): { host: string; port: number } | undefined {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol !== 'tcp:' || !parsed.port) return undefined;
  return { host: parsed.hostname.replace(/^\[|\]$/g, ''), port: Number(parsed.port) };
}

export function wyomingEvent(type: string, data: object = {}, payload?: Uint8Array): Uint8Array {
  const text = new TextEncoder();
  const json = text.encode(JSON.stringify(data));
  const line = JSON.stringify({ type, data_length: json.length, payload_length: payload?.length });
  return concatenate([text.encode(`${line}\n`), json, payload ?? new Uint8Array()]);
}

export function wyomingAudio(type: 'audio-start' | 'audio-chunk', rate: number, samples?: Int16Array): Uint8Array {
  return wyomingEvent(type, { rate, width: 2, channels: 1 }, samples && bytesOf(samples));
}

/** Parses a byte stream into events. Throws on an `error` event, and on data that is not Wyoming. */
export async function* wyomingEvents(source: AsyncIterable<Uint8Array>): AsyncGenerator<WyomingEvent> {
  let buffered: Uint8Array = new Uint8Array();
  for await (const chunk of source) {
    buffered = concatenate([buffered, chunk]);
    for (let lineEnd = buffered.indexOf(NEWLINE); lineEnd >= 0; lineEnd = buffered.indexOf(NEWLINE)) {
      const { type, data: inline, data_length, payload_length } = read(buffered.subarray(0, lineEnd), header);
      const dataEnd = lineEnd + 1 + (data_length ?? 0);
      const end = dataEnd + (payload_length ?? 0);
      if (buffered.length < end) break;
      const data = { ...inline, ...(data_length ? read(buffered.subarray(lineEnd + 1, dataEnd), fields) : {}) };
      if (type === 'error') throw new Error(`it reported an error: ${String(data.text).slice(0, 200)}`);
      yield { type, data, payload: buffered.slice(dataEnd, end) };
      buffered = buffered.subarray(end);
    }
    if (buffered.length > 3 * MAX_PART_BYTES) throw notWyoming();
  }
}

function read<Schema extends z.ZodType>(json: Uint8Array, schema: Schema): z.output<Schema> {
  try {
    return schema.parse(JSON.parse(new TextDecoder().decode(json)));
  } catch {
    throw notWyoming();
  }
}

const notWyoming = () => new Error('it does not speak Wyoming');
