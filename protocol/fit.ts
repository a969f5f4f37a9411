import { type Encoding, encode } from './codec.ts';
import { AIPError } from './errors.ts';
import type { HubFrame } from './frames.ts';

export interface FrameFormat {
  encoding: Encoding;
  maxFrame: number;
}

/** The fields that may be dropped from an oversized frame, the least useful first. */
const EXPENDABLE: Partial<Record<HubFrame['type'], string[]>> = {
  pairing: ['verificationUri'],
  start: ['session', 'agent'],
  complete: ['output', 'usage', 'blocksCreated', 'hint'],
  error: ['hint'],
  tool_call: ['input', 'tool'],
  tool_result: ['output', 'tool'],
};

/** Encodes a frame as one or more payloads, none larger than `maxFrame`. */
export function* fit(frame: HubFrame, format: FrameFormat): Generator<Uint8Array> {
  if (!('content' in frame)) {
    yield shrink(frame, format);
    return;
  }
  let rest = frame.content;
  do {
    const piece = longestPrefix(rest, (content) => ({ ...frame, content }), format);
    yield piece.payload;
    rest = rest.slice(piece.length);
  } while (rest !== '');
}

/** Returns how many bytes of `data` fit in one audio frame of stream `id`. */
export function roomForAudio(id: string, { encoding, maxFrame }: FrameFormat): number {
  const room = maxFrame - encode({ type: 'audio', id, data: new Uint8Array() }, encoding).length;
  // Base64 takes four bytes for every three. CBOR takes up to four more bytes for the length prefix.
  return encoding === 'json' ? 3 * Math.floor(room / 4) : room - 4;
}

function shrink(frame: HubFrame, format: FrameFormat): Uint8Array {
  const { encoding, maxFrame } = format;
  let reduced: object = frame;
  let payload = encode(reduced, encoding);
  for (const field of EXPENDABLE[frame.type] ?? []) {
    if (payload.length <= maxFrame) break;
    reduced = { ...reduced, [field]: undefined };
    payload = encode(reduced, encoding);
  }
  if (payload.length > maxFrame && frame.type === 'complete' && frame.options) {
    payload = encode({ ...reduced, options: frame.options.map(({ id }) => ({ id })) }, encoding);
  }
  if (payload.length <= maxFrame) return payload;

  if (frame.type === 'error') {
    const shortened = longestPrefix(frame.message, (message) => ({ ...reduced, message }), format).payload;
    // If even an empty message does not fit, the frame is echoing an invalid, overlong id. Drop the id.
    return shortened.length <= maxFrame ? shortened : shrink({ ...frame, id: undefined }, format);
  }
  const tooLarge = new AIPError('too_large', `The ${frame.type} is over this link's ${maxFrame} bytes.`);
  return shrink(
    { type: 'error', id: 'id' in frame ? frame.id : undefined, ...tooLarge.toJSON(), refused: true },
    format,
  );
}

/** Finds the longest prefix of `text` whose frame fits, without splitting a code point. */
function longestPrefix(text: string, frameOf: (text: string) => object, { encoding, maxFrame }: FrameFormat) {
  const attempt = (length: number) => {
    const cut = isInsidePair(text, length) ? length - 1 : length;
    return { length: cut, payload: encode(frameOf(text.slice(0, cut)), encoding) };
  };
  // A UTF-16 unit takes at least one byte, so a prefix longer than maxFrame cannot fit.
  let high = Math.min(text.length, maxFrame);
  const longest = attempt(high);
  if (longest.payload.length <= maxFrame) return longest;

  // A unit takes at most six bytes (a JSON escape). These two bounds narrow the binary search from the start.
  const excess = longest.payload.length - maxFrame;
  let low = Math.max(0, high - excess);
  high -= Math.floor(excess / 6);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (attempt(middle).payload.length <= maxFrame) low = middle;
    else high = middle - 1;
  }
  return attempt(low);
}

function isInsidePair(text: string, index: number): boolean {
  return index > 0 && (text.codePointAt(index - 1) ?? 0) > 0xffff;
}
