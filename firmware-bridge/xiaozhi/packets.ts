// The three ways in which a xiaozhi wraps an Opus packet in a binary message. Integers are big-endian.
import { AIPError } from '../../protocol/errors.ts';

export type FrameVersion = 1 | 2 | 3;

const HEADERS = {
  2: { bytes: 16, typeAt: 2, typeBytes: 2, lengthAt: 12, lengthBytes: 4 },
  3: { bytes: 4, typeAt: 0, typeBytes: 1, lengthAt: 2, lengthBytes: 2 },
};
const OPUS = 0;

export function wrap(packet: Uint8Array, version: FrameVersion): Uint8Array {
  if (version === 1) return packet;
  const { bytes, lengthAt, lengthBytes } = HEADERS[version];
  const header = Buffer.alloc(bytes);
  if (version === 2) header.writeUInt16BE(version);
  header.writeUIntBE(packet.length, lengthAt, lengthBytes);
  return Buffer.concat([header, packet]);
}

/** Returns `undefined` for a message that is not audio. */
export function unwrap(payload: Uint8Array, version: FrameVersion): Uint8Array | undefined {
  if (version === 1) return payload;
  const { bytes, typeAt, typeBytes, lengthAt, lengthBytes } = HEADERS[version];
  const message = Buffer.from(payload.buffer, payload.byteOffset, payload.length);
  if (message.length < bytes || message.readUIntBE(lengthAt, lengthBytes) !== message.length - bytes) {
    throw new AIPError('bad_frame', `A binary message is not framed as version ${version}.`);
  }
  return message.readUIntBE(typeAt, typeBytes) === OPUS ? message.subarray(bytes) : undefined;
}
