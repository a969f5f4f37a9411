import { concatenate } from './bytes.ts';
import { LIMITS } from './constants.ts';
import { AIPError } from './errors.ts';
import { setMember } from './objects.ts';

const MAJOR = { unsigned: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6, simple: 7 };
const INDEFINITE = 31;
const BREAK = 0xff;
const SELF_DESCRIBE_TAG = 55799;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/**
 * Reads one CBOR item (RFC 8949) as plain data, in any well-formed encoding. cbor-x writes our frames but is unsafe for
 * untrusted input: it builds objects from tags, repairs bad UTF-8, keeps the last of two equal keys, recurses without
 * limit, and throws on strings of indefinite length.
 */
export function readCbor(bytes: Uint8Array): unknown {
  const reader = new Reader(bytes);
  const value = reader.item(0);
  if (!reader.finished) throw malformed('has bytes after its end');
  return value;
}

class Reader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get finished(): boolean {
    return this.#position === this.#bytes.length;
  }

  item(depth: number): unknown {
    let { major, info } = this.#head();
    while (major === MAJOR.tag) {
      const tag = this.#argument(info);
      if (tag !== SELF_DESCRIBE_TAG) throw malformed(`has tag ${tag}, and only plain data is read`);
      ({ major, info } = this.#head());
    }
    switch (major) {
      case MAJOR.unsigned:
        return this.#argument(info);
      case MAJOR.negative:
        return -1 - this.#argument(info);
      case MAJOR.bytes:
        return concatenate(this.#chunks(major, info));
      case MAJOR.text:
        if (info !== INDEFINITE) return decodeText(this.#slice(this.#argument(info)));
        return this.#chunks(major, info).map(decodeText).join('');
      case MAJOR.array:
        return this.#array(info, depth + 1);
      case MAJOR.map:
        return this.#map(info, depth + 1);
      default:
        return this.#simple(info);
    }
  }

  #array(info: number, depth: number): unknown[] {
    const items: unknown[] = [];
    this.#members(info, depth, () => items.push(this.item(depth) ?? null));
    return items;
  }

  #map(info: number, depth: number): Record<string, unknown> {
    const [keys, members] = [new Set<string>(), {} as Record<string, unknown>];
    this.#members(info, depth, () => {
      const key = this.item(depth);
      if (typeof key !== 'string') throw malformed('has a map key that is not text');
      if (keys.has(key)) throw malformed('has the same map key twice');
      keys.add(key);
      const value = this.item(depth);
      if (value !== undefined) setMember(members, key, value);
    });
    return members;
  }

  #members(info: number, depth: number, readOne: () => void): void {
    if (depth > LIMITS.nesting) throw tooDeep();
    if (info === INDEFINITE) {
      while (!this.#takeBreak()) readOne();
      return;
    }
    for (let left = this.#argument(info); left > 0; left--) readOne();
  }

  #chunks(major: number, info: number): Uint8Array[] {
    if (info !== INDEFINITE) return [this.#slice(this.#argument(info))];
    const chunks: Uint8Array[] = [];
    while (!this.#takeBreak()) {
      const chunk = this.#head();
      if (chunk.major !== major) throw malformed('mixes types within one string');
      chunks.push(this.#slice(this.#argument(chunk.info)));
    }
    return chunks;
  }

  #simple(info: number): boolean | number | null | undefined {
    if (info === 20) return false;
    if (info === 21) return true;
    if (info === 22) return null;
    if (info === 23) return undefined;
    if (info === 25) return halfFloat(this.#view.getUint16(this.#advance(2)));
    if (info === 26) return this.#view.getFloat32(this.#advance(4));
    if (info === 27) return this.#view.getFloat64(this.#advance(8));
    throw malformed('has a value of no known type');
  }

  #head(): { major: number; info: number } {
    const byte = this.#view.getUint8(this.#advance(1));
    return { major: byte >> 5, info: byte & 0x1f };
  }

  #argument(info: number): number {
    if (info < 24) return info;
    if (info === 24) return this.#view.getUint8(this.#advance(1));
    if (info === 25) return this.#view.getUint16(this.#advance(2));
    if (info === 26) return this.#view.getUint32(this.#advance(4));
    if (info === 27) return Number(this.#view.getBigUint64(this.#advance(8)));
    throw malformed('has a length or number in no known form');
  }

  #takeBreak(): boolean {
    if (this.#bytes[this.#position] !== BREAK) return false;
    this.#position++;
    return true;
  }

  #slice(length: number): Uint8Array {
    const start = this.#advance(length);
    return this.#bytes.subarray(start, start + length);
  }

  /** Moves past `length` bytes, and returns where they start. */
  #advance(length: number): number {
    const start = this.#position;
    if (length > this.#bytes.length - start) throw malformed('is cut short');
    this.#position += length;
    return start;
  }
}

function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw malformed('has text that is not UTF-8');
  }
}

/** RFC 8949, appendix D. */
function halfFloat(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0) return sign * fraction * 2 ** -24;
  if (exponent === 0x1f) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * (fraction + 1024) * 2 ** (exponent - 25);
}

const malformed = (fault: string) => new AIPError('bad_frame', `The CBOR ${fault}.`);

export const tooDeep = () => new AIPError('too_large', `The data nests more than ${LIMITS.nesting} levels deep.`);
