import { EVERYTHING, FIRST_SESSION } from '../../../protocol/constants.ts';
import type { Identity } from '../../../protocol/records/access.ts';
import type { AIPHub, SavedPrompt, Scope } from '../../sdk/index.ts';
import type { Choice } from '../kit/forms.tsx';

const MAX_SESSIONS = 200;

/** What this phone may use. */
export interface Catalogue {
  me: Identity;
  /** Its default is the first. */
  sessions: [Choice, ...Choice[]];
  agents: Choice[];
  prompts: SavedPrompt[];
}

export const may = ({ scopes }: Identity, scope: Scope) => scopes.includes(scope) || scopes.includes('admin');

export async function fetchCatalogue(hub: AIPHub): Promise<Catalogue> {
  const me = await hub.me();
  const [listed, agents, prompts] = await Promise.all([
    may(me, 'read') ? hub.sessions.list({ limit: MAX_SESSIONS }) : undefined,
    hub.agents.list(),
    may(me, 'invoke') ? hub.prompts.list() : [],
  ]);
  const named = me.sessions.filter((id) => id !== EVERYTHING);
  const sessions = listed?.data.map(choiceOf) ?? named.map((id) => ({ id, name: id }));
  const [own = FIRST_SESSION] = named;
  // An import can make so many sessions that its own is no longer among the newest.
  if (listed?.meta.hasMore && !sessions.some(({ id }) => id === own))
    sessions.push(choiceOf(await hub.sessions.get(own)));
  return {
    me,
    sessions: [
      sessions.find(({ id }) => id === own) ?? { id: own, name: own },
      ...sessions.filter(({ id }) => id !== own),
    ],
    agents: agents.data.map(choiceOf),
    prompts,
  };
}

const choiceOf = ({ id, name }: Choice) => ({ id, name });
