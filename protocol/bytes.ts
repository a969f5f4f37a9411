import { KIB, MIB } from './constants.ts';
import { AIPError } from './errors.ts';

export function concatenate(chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

export const tooManyBytes = (what: string, limit: number) =>
  new AIPError('too_large', `${what} may have ${limit >= MIB ? `${limit / MIB} MiB` : `${limit / KIB} KiB`} at most.`);

/** Reads a source to its end, or throws as soon as it has gone past the limit. */
export async function readUpTo(source: AsyncIterable<Uint8Array>, limit: number, what: string) {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source) {
    length += chunk.length;
    if (length > limit) throw tooManyBytes(what, limit);
    chunks.push(chunk);
  }
  return concatenate(chunks);
}
