import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { z } from 'zod';
import { MIB } from '../../../../protocol/constants.ts';

const MAX_HEADER_BYTES = 16 * MIB;
const entry = z.object({
  dtype: z.enum(['F32', 'F16']),
  shape: z.array(z.int().min(0)),
  data_offsets: z.tuple([z.int().min(0), z.int().min(0)]),
});

export interface Weights {
  data: Float32Array;
  shape: number[];
}

/**
 * Opens a safetensors file, and calls `use` with a function that reads a tensor by name. Tensors are read one at a
 * time, to save memory on small machines.
 */
export function withSafetensors<Result>(path: string, use: (read: (name: string) => Weights) => Result): Result {
  const file = openSync(path, 'r');
  function bytesAt(start: number, end: number): ArrayBuffer {
    if (end < start || end > fstatSync(file).size) throw new Error(`${path} is cut short`);
    const bytes = new Uint8Array(end - start);
    readSync(file, bytes, 0, bytes.length, start);
    return bytes.buffer;
  }

  try {
    const headerBytes = Number(new DataView(bytesAt(0, 8)).getBigUint64(0, true));
    if (headerBytes > MAX_HEADER_BYTES) throw new Error(`${path} is no safetensors file (a Git LFS pointer, perhaps)`);
    const base = 8 + headerBytes;
    const header = JSON.parse(new TextDecoder().decode(bytesAt(8, base)));
    return use((name) => {
      const { data: found } = entry.safeParse(header[name]);
      if (!found) throw new Error(`${path} has no ${name} in 16 or 32-bit floats`);
      const bytes = bytesAt(base + found.data_offsets[0], base + found.data_offsets[1]);
      const data =
        found.dtype === 'F32' ? new Float32Array(bytes) : Float32Array.from(new Uint16Array(bytes), fromHalf);
      return { data, shape: found.shape };
    });
  } finally {
    closeSync(file);
  }
}

/** Converts the bits of a finite IEEE 754 half-precision float to a number. */
function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 0x1f, (bits & 0x3ff) / 1024];
  return (bits & 0x8000 ? -1 : 1) * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}
