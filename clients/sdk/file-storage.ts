import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { AIPError, messageOf, systemCodeOf } from '../../protocol/errors.ts';
import { isRecord, readJson } from '../../protocol/json.ts';
import { decodeText } from '../../protocol/text.ts';
import type { CredentialStorage, Credentials } from './platform.ts';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256' };

export const configFolder = () => join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'aip');

/** The default file in which `program` stores this user's credentials for a hub. */
export function credentialFile(program: string, endpoint: URL): string {
  return join(configFolder(), `${program}-${endpoint.host.replace(/[^\w.-]/g, '_')}.json`);
}

/** Keeps credentials in a file that only its owner can read. */
export function fileStorage(file: string): CredentialStorage {
  return {
    exportsKey: true,
    async load() {
      try {
        return await parseCredentials(decodeText(await readFile(file), 'It'));
      } catch (error) {
        if (systemCodeOf(error) === 'ENOENT') return undefined;
        throw new AIPError('bad_request', `Cannot read the credentials in ${file}. ${messageOf(error)}`, {
          hint: 'Put a copy back, or delete the file and pair again.',
        });
      }
    },
    async save({ key, ...rest }) {
      const text = JSON.stringify({ ...rest, key: await crypto.subtle.exportKey('jwk', key.privateKey) }, null, 2);
      await mkdir(dirname(file), { recursive: true, mode: 0o700 });
      // Write a temporary file and rename it, so that a power cut leaves either the old file or the new one.
      const temporary = `${file}.${process.pid}.new`;
      await writeFile(temporary, `${text}\n`, { mode: 0o600, flush: true });
      await rename(temporary, file);
    },
  };
}

async function parseCredentials(text: string): Promise<Credentials> {
  const stored = readJson(text, 'bad_request');
  if (!isRecord(stored) || !isRecord(stored.key)) throw new Error('It holds no key.');
  const [hub, device, token] = [stored.hub, stored.device, stored.token].map(textOrNothing);
  const [x, y, d] = [stored.key.x, stored.key.y, stored.key.d].map(textOrNothing);
  const point = { kty: 'EC', crv: ALGORITHM.namedCurve, x, y };
  const key = {
    publicKey: await crypto.subtle.importKey('jwk', point, ALGORITHM, true, ['verify']),
    privateKey: await crypto.subtle.importKey('jwk', { ...point, d }, ALGORITHM, true, ['sign']),
  };
  return { key, hub, device, token };
}

const textOrNothing = (value: unknown) => (typeof value === 'string' ? value : undefined);
