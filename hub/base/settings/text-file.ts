import { closeSync, openSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { MIB } from '../../../protocol/constants.ts';
import { AIPError, messageOf, systemCodeOf } from '../../../protocol/errors.ts';
import { decodeText } from '../../../protocol/text.ts';

const MAX_BYTES = MIB;
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'this user may not read it',
  EISDIR: 'it is a folder',
};

/** Reads a text file of up to 1 MiB, in any of the Unicode encodings that editors save. */
export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readUpTo(path, MAX_BYTES + 1);
  } catch (error) {
    const cause = CAUSES[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new AIPError('bad_request', `Cannot read ${path}: ${cause}.`);
  }
  if (bytes.length > MAX_BYTES) throw new AIPError('too_large', `${path} is larger than 1 MiB.`);
  return decodeText(bytes, path);
}

/** Reads until the end of the file or `limit`. It does not use the file's size, because a pipe has none. */
function readUpTo(path: string, limit: number): Buffer {
  const buffer = Buffer.allocUnsafe(limit);
  const file = openSync(path, 'r');
  try {
    let length = 0;
    let read: number;
    do {
      read = readSync(file, buffer, length, limit - length, null);
      length += read;
    } while (read > 0 && length < limit);
    return buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** Resolves a path as a shell would, `~` included. */
export function resolvePath(path: string, from = '.'): string {
  return resolve(
    from,
    path.replace(/^~(?=$|[/\\])/, () => homedir()),
  );
}

/**
 * Writes a temporary file and renames it, so that a power cut or a full disk leaves either the old content or the new.
 * Only the file's owner may read it.
 */
export function writeFileAtomically(file: string, content: string | Uint8Array): void {
  try {
    writeFileSync(`${file}.new`, content, { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  } catch (error) {
    throw new AIPError('unavailable', `Cannot write ${file}: ${messageOf(error)}.`, {
      hint: 'Check that this user may write there, and that the disk has room.',
    });
  }
}
