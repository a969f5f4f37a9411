import { EVERYTHING, FIRST_SESSION } from '../../../protocol/constants.ts';
import type { Identity } from '../../../protocol/records/access.ts';
import type { AIPHub, SavedPrompt, Scope } from '../../sdk/index.ts';
import type { Choice } from '../kit/forms.tsx';

const MAX_SESSIONS = 200;

/** The sessions, agents and saved prompts that this phone's grant allows. */
export interface Catalogue {
  me: Identity;
  /** The phone's default session comes first. */
  sessions: [Choice, ...Choice[]];
  agents: Choice[];
  prompts: SavedPrompt[];
}

export const hasScope = ({ scopes }: Identity, scope: Scope) => scopes.includes(scope) || scopes.includes('admin');

export async function fetchCatalogue(hub: AIPHub): Promise<Catalogue> {
  const me = await hub.me();
  const [listed, agents, prompts] = await Promise.all([
    hasScope(me, 'read') ? hub.sessions.list({ limit: MAX_SESSIONS }) : undefined,
    hub.agents.list(),
    hasScope(me, 'invoke') ? hub.prompts.list() : [],
  ]);
  const grantedIds = me.sessions.filter((id) => id !== EVERYTHING);
  const sessions = listed?.data.map(toChoice) ?? grantedIds.map((id) => ({ id, name: id }));
  const [defaultId = FIRST_SESSION] = grantedIds;
  // An import can create so many sessions that the default one is no longer on the first page.
  if (listed?.meta.hasMore && !sessions.some(({ id }) => id === defaultId))
    sessions.push(toChoice(await hub.sessions.get(defaultId)));
  return {
    me,
    sessions: [
      sessions.find(({ id }) => id === defaultId) ?? { id: defaultId, name: defaultId },
      ...sessions.filter(({ id }) => id !== defaultId),
    ],
    agents: agents.data.map(toChoice),
    prompts,
  };
}

const toChoice = ({ id, name }: Choice) => ({ id, name });
