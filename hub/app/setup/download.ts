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
import { causeOf } from '../../base/http-client/http-client.ts';

/** Tries in a row that bring no new bytes. */
const MAX_FRUITLESS_TRIES = 3;
const STALL_MS = MINUTE_MS;

interface DownloadOptions {
  clock: Clock;
  onProgress(bytes: number, total?: number): void;
}

interface Edition {
  bytes?: number;
  /** For a large file on Hugging Face this is its SHA-256. */
  tag: string;
}

const sizeOf = (file: string) => (existsSync(file) ? statSync(file).size : 0);

/** Fetches a file unless it is there. What has arrived is kept, so a lost connection or a second run carries on from it. */
export async function download(url: string, file: string, options: DownloadOptions): Promise<void> {
  if (existsSync(file)) return;
  mkdirSync(dirname(file), { recursive: true });
  let part = '';
  for (let fruitless = 1, most = 0; ; fruitless++) {
    try {
      const edition = await editionAt(url);
      part = partFor(file, edition);
      await fetchRest(url, part, edition, options);
      await verify(part, edition);
      return renameSync(part, file);
    } catch (error) {
      if (error instanceof AIPError) throw error;
      if (sizeOf(part) > most) [fruitless, most] = [0, sizeOf(part)];
      if (fruitless >= MAX_FRUITLESS_TRIES) {
        throw new AIPError('unavailable', `Cannot download ${url}: ${causeOf(error)}.`, {
          hint: 'Run this again, and it carries on where it stopped.',
        });
      }
      await pause(options.clock, fruitless * SECOND_MS);
    }
  }
}

async function editionAt(url: string): Promise<Edition> {
  const ask = (redirect: RequestRedirect) =>
    fetch(url, {
      method: 'HEAD',
      redirect,
      headers: { 'accept-encoding': 'identity' },
      signal: AbortSignal.timeout(STALL_MS),
    });
  // Hugging Face describes a large file in the redirect to its storage.
  const first = await ask('manual');
  const { status, headers } =
    first.headers.has('location') && !first.headers.has('x-linked-size') ? await ask('follow') : first;
  if ([401, 403, 404].includes(status))
    throw new AIPError('not_found', `There is no ${url} (HTTP ${status}).`, { hint: 'Check the name of the model.' });
  if (status >= 400) throw new Error(`it answered ${status}`);
  const tag = headers.get('x-linked-etag') ?? headers.get('etag') ?? '';
  return {
    tag: tag.replace(/^W\/|\W/g, ''),
    bytes: Number(headers.get('x-linked-size') ?? headers.get('content-length')) || undefined,
  };
}

/** The part is named after the edition, so that two editions are never joined. */
function partFor(file: string, { tag }: Edition): string {
  const part = `${file}.${tag.slice(0, 16)}.part`;
  for (const name of readdirSync(dirname(file))) {
    const isStale =
      name.startsWith(basename(file)) &&
      /^\.\w*\.part$/.test(name.slice(basename(file).length)) &&
      name !== basename(part);
    if (isStale) rmSync(join(dirname(file), name));
  }
  return part;
}

async function fetchRest(url: string, part: string, { bytes: total }: Edition, { clock, onProgress }: DownloadOptions) {
  const held = sizeOf(part);
  if (total && held >= total) return;
  const stalled = new AbortController();
  const watch = () => clock.after(STALL_MS, () => stalled.abort(new Error('nothing came for a minute')));
  let stopWatching = watch();
  try {
    const headers = { 'accept-encoding': 'identity', ...(held > 0 && { range: `bytes=${held}-` }) };
    const { status, body } = await fetch(url, { headers, signal: stalled.signal });
    if (status >= 400 || !body) throw new Error(`it answered ${status}`);
    let bytes = status === 206 ? held : 0;
    async function* counted(chunks: AsyncIterable<Uint8Array>) {
      for await (const chunk of chunks) {
        stopWatching();
        stopWatching = watch();
        bytes += chunk.length;
        onProgress(bytes, total);
        yield chunk;
      }
    }
    const sink = createWriteStream(part, { flags: bytes > 0 ? 'a' : 'w', flush: true });
    // A pipeline that fails does not wait for its file, which could then grow or appear during the next try.
    const closed = new Promise<void>((resolve) => sink.once('close', resolve));
    await pipeline(counted(body), sink).finally(() => closed);
    if (total && bytes < total) throw new Error('it was cut short');
  } finally {
    stopWatching();
  }
}

async function verify(part: string, { tag, bytes = sizeOf(part) }: Edition): Promise<void> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(part), hash);
  if (sizeOf(part) === bytes && (!/^[0-9a-f]{64}$/.test(tag) || hash.digest('hex') === tag)) return;
  rmSync(part);
  throw new Error('what came does not match its checksum');
}
