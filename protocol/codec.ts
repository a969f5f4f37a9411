import { Encoder } from 'cbor-x/encode';
import { toBase64 } from './base64.ts';
import { readCbor } from './cbor-reader.ts';
import { isRecord, readJson } from './json.ts';
import { setMember } from './objects.ts';

export type Encoding = 'cbor' | 'json';

const cbor = new Encoder({ useRecords: false, variableMapSize: true, tagUint8Array: false });
const utf8 = new TextEncoder();

/** Writes a frame as plain CBOR or as JSON. Members that are `undefined` are left out. */
export function encode(frame: object, encoding: Encoding): Uint8Array {
  const data = normalise(frame, encoding);
  return encoding === 'cbor' ? cbor.encode(data) : utf8.encode(JSON.stringify(data));
}

/** Reads a payload as plain data. The caller must still validate the result against a schema. */
export function decode(payload: Uint8Array, encoding: Encoding): unknown {
  return encoding === 'cbor' ? readCbor(payload) : readJson(payload, 'bad_frame');
}

/** Detects a payload's encoding from its first byte, for transports that do not mark messages as text or binary. */
export function encodingOf(payload: Uint8Array): Encoding {
  return payload[0] === 0x7b /* { */ ? 'json' : 'cbor';
}

/** Rewrites the values that the encoders would otherwise write in a form that a small decoder does not expect. */
function normalise(value: unknown, encoding: Encoding): unknown {
  if (typeof value === 'string') return value.toWellFormed();
  if (typeof value === 'number') return encoding === 'cbor' ? cborNumber(value) : value;
  if (value instanceof Uint8Array) return encoding === 'cbor' ? value : toBase64(value);
  if (Array.isArray(value)) return value.map((item) => normalise(item ?? null, encoding));
  if (!isRecord(value)) return value;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    if (value[key] !== undefined) setMember(copy, key.toWellFormed(), normalise(value[key], encoding));
  }
  return copy;
}

/** cbor-x writes a whole number beyond 32 bits as a float, unless it is a bigint. */
function cborNumber(value: number): number | bigint {
  const isWide = value >= 2 ** 32 || value < -(2 ** 32);
  return isWide && Number.isSafeInteger(value) ? BigInt(value) : value;
}
