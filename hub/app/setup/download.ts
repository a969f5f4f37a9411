import { createHash } from 'node:crypto';
import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Clock, pause } from '../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { describeNetworkError } from '../../base/http-client/http-client.ts';

/** The download fails after this many consecutive attempts that receive no new bytes. */
const MAX_ATTEMPTS_WITHOUT_PROGRESS = 3;
const STALL_TIMEOUT_MS = MINUTE_MS;

interface DownloadOptions {
  clock: Clock;
  onProgress(bytes: number, total?: number): void;
}

interface RemoteVersion {
  bytes?: number;
  /** The ETag. For a large file on Hugging Face, this is the file's SHA-256. */
  tag: string;
}

const fileSize = (file: string) => (existsSync(file) ? statSync(file).size : 0);

/**
 * Downloads a file unless it already exists. Partial data stays on disk, so a retry or a second run resumes from it.
 */
export async function download(url: string, file: string, options: DownloadOptions): Promise<void> {
  if (existsSync(file)) return;
  mkdirSync(dirname(file), { recursive: true });
  let partFile = '';
  for (let failedAttempts = 1, maxBytesReceived = 0; ; failedAttempts++) {
    try {
      const version = await fetchRemoteVersion(url);
      partFile = preparePartFile(file, version);
      await downloadRemainder(url, partFile, version, options);
      await verify(partFile, version);
      return renameSync(partFile, file);
    } catch (error) {
      if (error instanceof AIPError) throw error;
      if (fileSize(partFile) > maxBytesReceived) [failedAttempts, maxBytesReceived] = [0, fileSize(partFile)];
      if (failedAttempts >= MAX_ATTEMPTS_WITHOUT_PROGRESS) {
        throw new AIPError('unavailable', `Cannot download ${url}: ${describeNetworkError(error)}.`, {
          hint: 'Run this again, and it carries on where it stopped.',
        });
      }
      await pause(options.clock, failedAttempts * SECOND_MS);
    }
  }
}

async function fetchRemoteVersion(url: string): Promise<RemoteVersion> {
  const head = (redirect: RequestRedirect) =>
    fetch(url, {
      method: 'HEAD',
      redirect,
      headers: { 'accept-encoding': 'identity' },
      signal: AbortSignal.timeout(STALL_TIMEOUT_MS),
    });
  // Hugging Face puts a large file's size and checksum in the headers of the redirect to its storage.
  const first = await head('manual');
  const { status, headers } =
    first.headers.has('location') && !first.headers.has('x-linked-size') ? await head('follow') : first;
  if ([401, 403, 404].includes(status))
    throw new AIPError('not_found', `There is no ${url} (HTTP ${status}).`, { hint: 'Check the name of the model.' });
  if (status >= 400) throw new Error(`it answered ${status}`);
  const tag = headers.get('x-linked-etag') ?? headers.get('etag') ?? '';
  return {
    tag: tag.replace(/^W\/|\W/g, ''),
    bytes: Number(headers.get('x-linked-size') ?? headers.get('content-length')) || undefined,
  };
}

/**
 * Returns the path of the partial file, and deletes partial files of other versions. The name includes the ETag, so
 * that bytes of two versions are never joined.
 */
function preparePartFile(file: string, { tag }: RemoteVersion): string {
  const partFile = `${file}.${tag.slice(0, 16)}.part`;
  for (const name of readdirSync(dirname(file))) {
    const isStale =
      name.startsWith(basename(file)) &&
      /^\.\w*\.part$/.test(name.slice(basename(file).length)) &&
      name !== basename(partFile);
    if (isStale) rmSync(join(dirname(file), name));
  }
  return partFile;
}

async function downloadRemainder(
  url: string,
  partFile: string,
  { bytes: total }: RemoteVersion,
  { clock, onProgress }: DownloadOptions,
) {
  const existingBytes = fileSize(partFile);
  if (total && existingBytes >= total) return;
  const stalled = new AbortController();
  const startStallTimer = () =>
    clock.after(STALL_TIMEOUT_MS, () => stalled.abort(new Error('nothing came for a minute')));
  let cancelStallTimer = startStallTimer();
  try {
    const headers = { 'accept-encoding': 'identity', ...(existingBytes > 0 && { range: `bytes=${existingBytes}-` }) };
    const { status, body } = await fetch(url, { headers, signal: stalled.signal });
    if (status >= 400 || !body) throw new Error(`it answered ${status}`);
    let bytes = status === 206 ? existingBytes : 0;
    async function* trackProgress(chunks: AsyncIterable<Uint8Array>) {
      for await (const chunk of chunks) {
        cancelStallTimer();
        cancelStallTimer = startStallTimer();
        bytes += chunk.length;
        onProgress(bytes, total);
        yield chunk;
      }
    }
    const sink = createWriteStream(partFile, { flags: bytes > 0 ? 'a' : 'w', flush: true });
    // A failed pipeline does not wait for the file to close, so the file could grow or appear during the next attempt.
    const closed = new Promise<void>((resolve) => sink.once('close', resolve));
    await pipeline(trackProgress(body), sink).finally(() => closed);
    if (total && bytes < total) throw new Error('it was cut short');
  } finally {
    cancelStallTimer();
  }
}

async function verify(partFile: string, { tag, bytes = fileSize(partFile) }: RemoteVersion): Promise<void> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(partFile), hash);
  if (fileSize(partFile) === bytes && (!/^[0-9a-f]{64}$/.test(tag) || hash.digest('hex') === tag)) return;
  rmSync(partFile);
  throw new Error('what came does not match its checksum');
}
