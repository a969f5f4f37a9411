// The owner's rules for tags and compaction. They are in the database, so that the dashboard can change them.
import { type ContextRules, TAG_KINDS } from '../../../../protocol/records/context.ts';
import { noteChange } from '../../../base/store/events.ts';
import { prepared } from '../../../base/store/prepared.ts';
import type { Database } from '../../../base/store/tables.ts';
import { setProgress } from '../sessions/index-progress.ts';

const DEFAULT_RULES: ContextRules = { tagKinds: [...TAG_KINDS], tagRules: [], compactAt: 0, summariser: '' };

const selectRules = prepared((db, _: Record<string, never>) =>
  db.selectFrom('rules').select('value').where('name', '=', 'context'),
);
/** `readRules` returns the same object until the stored rules change, so that callers can use it as a cache key. */
let cache = { value: '{}', rules: DEFAULT_RULES };

export async function readRules(db: Database): Promise<ContextRules> {
  const value = (await selectRules(db, {})).rows[0]?.value ?? '{}';
  if (value !== cache.value) cache = { value, rules: { ...DEFAULT_RULES, ...JSON.parse(value) } };
  return cache.rules;
}

export async function changeRules(tx: Database, change: Partial<ContextRules>): Promise<ContextRules> {
  const before = await readRules(tx);
  const rules = { ...before, ...change };
  const value = JSON.stringify(rules);
  await tx
    .insertInto('rules')
    .values({ name: 'context', value })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
    .execute();
  const tagging = ({ tagKinds, tagRules }: ContextRules) => JSON.stringify([tagKinds, tagRules]);
  if (tagging(rules) !== tagging(before)) await setProgress(tx, 'retag', 0);
  noteChange(tx, 'context');
  return rules;
}
