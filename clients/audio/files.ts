import { spawnSync } from 'node:child_process';
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { durationMs, type Sound } from '../../protocol/audio/pcm.ts';
import { readWav, UnsupportedFormat, writeWav } from '../../protocol/audio/wav.ts';
import { readUpTo } from '../../protocol/bytes.ts';
import { LIMITS, MIB, SECOND_MS } from '../../protocol/constants.ts';
import { AIPError, messageOf, systemCodeOf } from '../../protocol/errors.ts';

const MAX_FILE_BYTES = 256 * MIB;
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not',
};

const fileFault = (doing: string, error: unknown) =>
  error instanceof AIPError
    ? error
    : new AIPError('bad_request', `Cannot ${doing}: ${CAUSES[systemCodeOf(error) ?? ''] ?? messageOf(error)}.`);

/** Reads a recording, "-" being standard input. One that is not WAV is converted if ffmpeg is installed. */
export async function readAudioFile(path: string): Promise<Sound> {
  const what = path === '-' ? 'Standard input' : path;
  const bytes = await readUpTo(path === '-' ? process.stdin : createReadStream(path), MAX_FILE_BYTES, what).catch(
    (error: unknown) => {
      throw fileFault(`read ${path}`, error);
    },
  );
  const sound = decodeAudio(bytes, what);
  if (durationMs(sound) <= LIMITS.speechSeconds * SECOND_MS) return sound;
  throw new AIPError('too_large', `${what} is longer than ${LIMITS.speechSeconds} s, the most for one request.`);
}

function decodeAudio(bytes: Uint8Array, what: string): Sound {
  try {
    return readWav(bytes, what);
  } catch (error) {
    if (!(error instanceof UnsupportedFormat)) throw error;
    const { error: missing, status, stdout } = convert(bytes);
    if (missing) throw error;
    if (status !== 0) throw new AIPError('bad_request', `${error.message} ffmpeg finds no audio in it.`);
    return readWav(stdout, what);
  }
}

/**
 * Converts audio to WAV with ffmpeg. The input is a temporary file with a fixed name, because MP4 cannot be read from a
 * pipe, and ffmpeg may treat a user's file name as a URL.
 */
function convert(bytes: Uint8Array) {
  const folder = mkdtempSync(join(tmpdir(), 'aip-audio-'));
  try {
    writeFileSync(join(folder, 'audio'), bytes);
    const output = ['-t', String(LIMITS.speechSeconds + 1), '-ac', '1', '-ar', '16000', '-f', 'wav', 'pipe:1'];
    return spawnSync('ffmpeg', ['-nostdin', '-v', 'error', '-protocol_whitelist', 'file', '-i', 'audio', ...output], {
      cwd: folder,
      maxBuffer: 8 * MIB,
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Checks that `path` is writable before any request is sent, and returns a function that writes a sound to it as WAV.
 */
export function audioFileWriter(path: string): (sound: Sound) => void {
  try {
    closeSync(openSync(path, 'wx'));
    rmSync(path);
  } catch (error) {
    try {
      if (systemCodeOf(error) !== 'EEXIST') throw error;
      closeSync(openSync(path, 'a'));
    } catch (cause) {
      throw fileFault(`write ${path}`, cause);
    }
  }
  return (sound) => writeFileSync(path, writeWav(sound));
}
