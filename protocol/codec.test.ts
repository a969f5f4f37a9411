import { Decoder } from 'cbor-x';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, encode } from './codec.ts';
import { AIPError } from './errors.ts';
import { fit } from './fit.ts';
import { DEVICE_FRAMES, HUB_FRAMES, parseDeviceFrame, parseHubFrame } from './frames.ts';
import { verifyProof } from './proof.ts';
import vectors from './vectors.json' with { type: 'json' };

const hex = (text) => new Uint8Array(Buffer.from(text, 'hex'));
const encodings = fc.constantFrom('cbor', 'json');
const text = fc.string({ unit: 'binary' });
const data = fc.dictionary(text, fc.jsonValue({ maxDepth: 4, stringUnit: 'binary' }), { noNullPrototype: true });

describe('vectors', () => {
  it.each([
    ['device', DEVICE_FRAMES],
    ['hub', HUB_FRAMES],
  ])('cover every frame from the %s', (sender, frames) => {
    const covered = vectors.frames.filter(({ from }) => from === sender).map(({ json }) => JSON.parse(json).type);
    expect(new Set(covered)).toEqual(new Set(Object.keys(frames)));
  });

  it.each(vectors.frames)('are read and written byte for byte: $json', ({ from, json, cbor }) => {
    const parse = from === 'device' ? parseDeviceFrame : parseHubFrame;
    const frame = decode(hex(cbor), 'cbor');
    expect(parse(decode(Buffer.from(json), 'json'))).toEqual(parse(frame));
    expect(parse(frame)).toEqual(frame);
    expect(Buffer.from(encode(frame, 'cbor')).toString('hex')).toBe(cbor);
    expect(Buffer.from(encode(frame, 'json')).toString()).toBe(json);
  });

  it.each(vectors.spellings)('may be spelt with $what', ({ cbor, json }) => {
    expect(decode(hex(cbor), 'cbor')).toEqual(JSON.parse(json));
  });

  it.each(vectors.refused)('are refused with $what', ({ cbor }) => {
    expect(() => decode(hex(cbor), 'cbor')).toThrow(expect.objectContaining({ code: 'bad_frame' }));
  });

  it('hold proofs that verify', async () => {
    const { hub, nonce, thumbprint } = vectors.proofs;
    const signed = vectors.frames.map(({ json }) => JSON.parse(json)).filter((frame) => frame.proof);
    expect(signed).toHaveLength(2);
    for (const { proof, token } of signed) {
      expect(await verifyProof(proof, { method: 'LINK', url: hub, token })).toMatchObject({ nonce, thumbprint });
    }
  });
});

describe('the codec', () => {
  it('reads back what it writes', () => {
    fc.assert(
      fc.property(data, encodings, (frame, encoding) => {
        expect(JSON.stringify(decode(encode(frame, encoding), encoding))).toBe(JSON.stringify(frame));
      }),
    );
  });

  it('refuses every truncation of a frame', () => {
    fc.assert(
      fc.property(data, encodings, fc.nat(), (frame, encoding, cut) => {
        const payload = encode(frame, encoding);
        expect(() => decode(payload.subarray(0, cut % payload.length), encoding)).toThrow(AIPError);
      }),
    );
  });

  it('meets a damaged frame with a frame or an error from the catalogue, never a crash', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(fc.constantFrom(...vectors.frames), encodings, damage, (vector, encoding, changes) => {
        const payload = encoding === 'cbor' ? hex(vector.cbor) : Buffer.from(vector.json);
        for (const [position, byte] of changes) payload[position % payload.length] = byte;
        try {
          expect(DEVICE_FRAMES).toHaveProperty(parseDeviceFrame(decode(payload, encoding)).type);
        } catch (error) {
          expect(error).toBeInstanceOf(AIPError);
        }
      }),
      { numRuns: 3000 },
    );
  });

  it.each(['cbor', 'json'])('takes 32 levels of %s and no more', (encoding) => {
    const nested = (depth) =>
      encoding === 'cbor' ? hex(`${'81'.repeat(depth - 1)}80`) : Buffer.from('['.repeat(depth) + ']'.repeat(depth));
    expect(decode(nested(32), encoding)).toHaveLength(1);
    for (const depth of [33, 200_000]) expect(() => decode(nested(depth), encoding)).toThrow(/nests more than 32/);
  });

  it('leaves out undefined, and keeps "__proto__" a plain key', () => {
    expect(Buffer.from(encode({ a: undefined }, 'cbor')).toString('hex')).toBe('a0');
    const read = decode(encode(JSON.parse('{"__proto__":{"admin":true}}'), 'cbor'), 'cbor');
    expect([read.admin, Object.keys(read)]).toEqual([undefined, ['__proto__']]);
  });
});

describe('fitting a frame', () => {
  const formats = fc.record({ encoding: encodings, maxFrame: fc.integer({ min: 192, max: 400 }) });
  const id = fc.stringMatching(/^[ -~]{1,36}$/).chain((any) => fc.constantFrom(any, '"'.repeat(36)));
  const long = fc.string({ unit: 'binary', maxLength: 600, size: 'max' });
  const read = (payload, encoding) =>
    encoding === 'cbor'
      ? new Decoder({ useRecords: false }).decode(payload)
      : JSON.parse(Buffer.from(payload).toString());
  const fitted = (frame, format) =>
    [...fit(frame, format)].map((payload) => {
      expect(payload.length).toBeLessThanOrEqual(format.maxFrame);
      return read(payload, format.encoding);
    });

  it('splits text between code points, and the pieces joined are the whole', () => {
    fc.assert(
      fc.property(id, long, formats, (id, content, format) => {
        const pieces = fitted({ type: 'text_delta', id, content }, format).map((piece) => piece.content);
        expect(pieces.join('')).toBe(content);
      }),
    );
  });

  it('keeps the type and id of every stream frame, shedding what is optional', () => {
    const longId = 'x'.repeat(24);
    fc.assert(
      fc.property(id, long, formats, (id, text, format) => {
        for (const frame of [
          { type: 'start', id, kind: 'reply', invocationId: longId, agent: longId, session: longId },
          { type: 'complete', id, output: text, blocksCreated: [longId, longId], expectsReply: true, hint: text },
          {
            type: 'error',
            id,
            code: 'rate_limited',
            message: text,
            hint: text,
            retry: true,
            refused: true,
            retryAfterMs: 60_000,
          },
          { type: 'tool_call', id, tool: text, input: text },
        ]) {
          expect(fitted(frame, format)).toMatchObject([{ type: frame.type, id }]);
        }
      }),
    );
  });

  it('turns an oversize result into too_large', () => {
    const frames = fitted({ type: 'result', id: 'c', data: 'x'.repeat(300) }, { encoding: 'cbor', maxFrame: 192 });
    expect(frames).toMatchObject([{ type: 'error', id: 'c', code: 'too_large' }]);
  });
});
