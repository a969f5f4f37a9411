import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_KEY_FILE, OWNER_KEY_ID } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { randomId } from '../../protocol/random.ts';
import type { Grant } from '../../protocol/records/access.ts';
import { readTextFile } from '../settings/text-file.ts';
import { noteChange } from '../store/changes.ts';
import type { Database } from '../store/tables.ts';
import type { CallerRow } from './callers.ts';
import { OWNER_GRANT } from './grants.ts';
import { hashOf, newSecret } from './secrets.ts';

interface KeyDetails {
  name: string;
  grant: Grant;
  now: number;
}

function keyRow(id: string, secret_hash: string, { name, grant, now }: KeyDetails) {
  const permissions = JSON.stringify(grant);
  return { id, kind: 'key', name, status: 'active', permissions, secret_hash, created_at: now } as const;
}

export async function createApiKey(tx: Database, details: KeyDetails): Promise<{ row: CallerRow; key: string }> {
  const { secret, hash } = newSecret('apiKey');
  const values = keyRow(randomId('key'), hash, details);
  noteChange(tx, 'keys');
  return { row: await tx.insertInto('callers').values(values).returningAll().executeTakeFirstOrThrow(), key: secret };
}

export async function registerOwnerKey(tx: Database, key: string, now: number): Promise<void> {
  const secret_hash = hashOf(key);
  await tx
    .insertInto('callers')
    .values(keyRow(OWNER_KEY_ID, secret_hash, { name: ADMIN_KEY_FILE, grant: OWNER_GRANT, now }))
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ secret_hash }))
    .execute();
}

/** Reads the owner's key from the data folder, writing a new one there if there is none. */
export function ownerKeyIn(folder: string): string {
  const file = join(folder, ADMIN_KEY_FILE);
  if (!existsSync(file)) {
    writeFileSync(`${file}.new`, `${newSecret('apiKey').secret}\n`, { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  }
  const key = readTextFile(file).trim();
  if (/^[\x21-\x7e]{24,256}$/.test(key)) return key;
  throw new AIPError('bad_request', `${file} does not hold a key: one line of 24 to 256 characters, with no spaces.`, {
    hint: 'Delete the file, and the hub writes a new one.',
  });
}
