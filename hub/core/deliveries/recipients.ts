import { PERSONAL_KINDS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Database } from '../../base/store/tables.ts';
import { answerButtonIds } from '../../features/buttons/records.ts';
import { callerOf } from '../access/callers.ts';
import type { Caller } from '../access/grants.ts';

/** Whether there is a person at the other end. A program is never asked: it could say yes to itself. */
export const isPersonal = ({ kind }: Pick<Caller, 'kind'>) => PERSONAL_KINDS.includes(kind);

/** @param toAsk A stock button that gives an answer can be asked, though it cannot be told anything. */
export async function personalDevices(db: Database, { toAsk = false } = {}): Promise<Caller[]> {
  const answering = toAsk ? await answerButtonIds(db) : [];
  const active = db.selectFrom('callers').selectAll().where('status', '=', 'active');
  return (
    await active
      .where((row) => row('kind', 'in', PERSONAL_KINDS).or('id', 'in', answering))
      .orderBy('seq')
      .execute()
  ).map(callerOf);
}

/** The ids of the devices with these ids or names, or of all. */
export async function recipientsOf(db: Database, named?: string[], purpose?: { toAsk: boolean }): Promise<string[]> {
  const devices = await personalDevices(db, purpose);
  const chosen = named?.flatMap((given) => {
    // A device chooses its own name, so a name never stands in for an id, nor for more than one device.
    const matches = devices.filter(({ id, name }) =>
      given.startsWith('dev_') ? id === given : name.toLowerCase() === given.toLowerCase(),
    );
    if (matches.length === 1) return matches;
    if (matches.length > 1) throw new AIPError('bad_request', `Several devices are named ${given}. Give an id.`);
    throw new AIPError('not_found', `There is no device ${given} that a person uses.`, {
      hint: '`aip devices` lists them.',
    });
  });
  return [...new Set((chosen ?? devices).map(({ id }) => id))];
}

/** Who is asked about a caller's request: its own device if it came over a link, or else those that the owner named. */
export async function confirmersOf(db: Database, caller: Caller, onLink: boolean): Promise<string[]> {
  if (onLink && isPersonal(caller)) return [caller.id];
  return (await personalDevices(db, { toAsk: true }))
    .filter(({ scopes }) => scopes.includes('confirm'))
    .map(({ id }) => id);
}
