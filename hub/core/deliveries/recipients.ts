import { PERSONAL_KINDS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Database } from '../../base/store/tables.ts';
import { callerOf } from '../access/callers.ts';
import type { Caller } from '../access/grants.ts';

/**
 * Whether a person uses this kind of caller. A program is never asked a question, because it could confirm its own
 * request.
 */
export const isPersonal = ({ kind }: Pick<Caller, 'kind'>) => PERSONAL_KINDS.includes(kind);

/** @param alsoIds Devices to count as well, whatever their kind. */
export async function personalDevices(db: Database, alsoIds: string[] = []): Promise<Caller[]> {
  const active = db.selectFrom('callers').selectAll().where('status', '=', 'active');
  return (
    await active
      .where((row) => row('kind', 'in', PERSONAL_KINDS).or('id', 'in', alsoIds))
      .orderBy('seq')
      .execute()
  ).map(callerOf);
}

/** Resolves device ids or names to ids. Without `named`, returns all personal devices. */
export async function recipientsOf(db: Database, named?: string[], alsoIds?: string[]): Promise<string[]> {
  const devices = await personalDevices(db, alsoIds);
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

/** Lets a feature add recipients that have no link of their own, such as stock buttons. */
export interface RecipientSource {
  /** The devices that can answer a question, though nothing can be shown on them. */
  answerOnlyDevices(db: Database): Promise<string[]>;
  /** The other devices that get whatever is meant for this caller. */
  replyDevicesOf(db: Database, callerId: string): Promise<string[]>;
}

/** Who gets a question or a timer, counting the devices that features add. */
export class Recipients {
  readonly #sources: RecipientSource[] = [];

  addSource(source: RecipientSource): void {
    this.#sources.push(source);
  }

  /** Like `recipientsOf`, but includes the devices that can only answer. */
  async toAsk(db: Database, named?: string[]): Promise<string[]> {
    return recipientsOf(db, named, await this.#collect((source) => source.answerOnlyDevices(db)));
  }

  /**
   * The devices that are asked about a caller's request: the caller itself if it is a personal device on a link, or
   * else those with the `confirm` scope.
   */
  async confirmersOf(db: Database, caller: Caller, onLink: boolean): Promise<string[]> {
    if (onLink && isPersonal(caller)) return [caller.id];
    const devices = await personalDevices(db, await this.#collect((source) => source.answerOnlyDevices(db)));
    return devices.filter(({ scopes }) => scopes.includes('confirm')).map(({ id }) => id);
  }

  replyDevicesOf(db: Database, callerId: string): Promise<string[]> {
    return this.#collect((source) => source.replyDevicesOf(db, callerId));
  }

  async #collect(ask: (source: RecipientSource) => Promise<string[]>): Promise<string[]> {
    return (await Promise.all(this.#sources.map(ask))).flat();
  }
}
