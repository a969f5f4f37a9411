import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { ADMIN_KEY_FILE, OWNER_KEY_ID } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { randomId } from '../../../protocol/random.ts';
import type { Grant } from '../../../protocol/records/access.ts';
import { readTextFile, writeFileAtomically } from '../../base/settings/text-file.ts';
import { noteChange, publish } from '../../base/store/events.ts';
import type { Database } from '../../base/store/tables.ts';
import { type AuditStamp, audit, HUB_ACTOR } from '../audit/entries.ts';
import { type CallerRow, describeCaller } from './callers.ts';
import { CALLER_GRANTED } from './events.ts';
import { OWNER_GRANT } from './grants.ts';
import { hashOf, newSecret } from './secrets.ts';

interface KeyDetails extends AuditStamp {
  name: string;
  grant: Grant;
}

function keyRow({ name, grant, at }: KeyDetails) {
  return { kind: 'key', name, status: 'active', permissions: JSON.stringify(grant), created_at: at } as const;
}

async function recordKeyCreated(tx: Database, row: CallerRow, { actor, at }: AuditStamp): Promise<CallerRow> {
  const { id, status, createdAt, ...details } = describeCaller(row);
  await audit(tx, { at, kind: 'key.created', actor, subject: id, details });
  publish(tx, CALLER_GRANTED, { caller: row.id });
  noteChange(tx, 'keys');
  return row;
}

export async function createApiKey(tx: Database, details: KeyDetails): Promise<{ row: CallerRow; key: string }> {
  const { secret, hash } = newSecret('apiKey');
  const insert = tx.insertInto('callers').values({ ...keyRow(details), id: randomId('key'), secret_hash: hash });
  return {
    row: await recordKeyCreated(tx, await insert.returningAll().executeTakeFirstOrThrow(), details),
    key: secret,
  };
}

/**
 * Stores a subject of the OpenID provider as an API key with no secret. Mapping the subject again replaces its grant.
 */
export async function mapSubject(tx: Database, thumbprint: string, details: KeyDetails): Promise<CallerRow> {
  const upsert = tx
    .insertInto('callers')
    .values({ ...keyRow(details), id: randomId('key'), thumbprint })
    .onConflict((conflict) => conflict.column('thumbprint').doUpdateSet(keyRow(details)));
  return recordKeyCreated(tx, await upsert.returningAll().executeTakeFirstOrThrow(), details);
}

/**
 * Stores the owner's key and returns its id. A new key replaces the old one, except on a shared database, where each
 * replica has its own key and the new one is added.
 */
export async function registerOwnerKey(tx: Database, key: string, { at, isShared }: { at: number; isShared: boolean }) {
  const secret_hash = hashOf(key);
  const known = await tx.selectFrom('callers').select('id').where('secret_hash', '=', secret_hash).executeTakeFirst();
  if (known) return known.id;
  const first = tx.selectFrom('callers').select('id').where('id', '=', OWNER_KEY_ID);
  const isTaken = isShared && (await first.executeTakeFirst());
  const name = isTaken ? `${ADMIN_KEY_FILE} on ${hostname()}` : ADMIN_KEY_FILE;
  const details = { name, grant: OWNER_GRANT, actor: HUB_ACTOR, at };
  const row = await tx
    .insertInto('callers')
    .values({ ...keyRow(details), id: isTaken ? randomId('key') : OWNER_KEY_ID, secret_hash })
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ secret_hash, status: 'active' }))
    .returningAll()
    .executeTakeFirstOrThrow();
  return (await recordKeyCreated(tx, row, details)).id;
}

/** Reads the owner's key from the data folder, writing a new one there if there is none. */
export function loadOwnerKey(folder: string): string {
  const file = join(folder, ADMIN_KEY_FILE);
  if (!existsSync(file)) {
    writeFileAtomically(file, `${newSecret('apiKey').secret}\n`);
  }
  const key = readTextFile(file).trim();
  if (/^[\x21-\x7e]{24,256}$/.test(key)) return key;
  throw new AIPError('bad_request', `${file} does not hold a key: one line of 24 to 256 characters, with no spaces.`, {
    hint: 'Delete the file, and the hub writes a new one.',
  });
}
