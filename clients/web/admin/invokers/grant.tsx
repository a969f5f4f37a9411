import { useState } from 'preact/hooks';
import { AUTO, EVERYTHING } from '../../../../protocol/constants.ts';
import type { Grant, Scope } from '../../../sdk/index.ts';
import { Check, type Choice, type Entries, SelectField } from '../../kit/forms.tsx';
import { Await } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';

const MAX_SESSIONS = 200;
const SCOPES: Record<Scope, string> = {
  invoke: 'Ask agents',
  read: 'Read its sessions',
  write: 'Change its sessions',
  announce: 'Make announcements',
  ask: 'Put questions to people',
  confirm: 'Say yes or no on behalf of programs',
  monitor: 'Read the hub’s metrics',
  admin: 'Everything, as the owner',
};

export const WIDE_GRANT: Grant = { sessions: [EVERYTHING], agents: [EVERYTHING], scopes: ['invoke', 'read', 'write'] };
export const HUB_DEFAULT: Choice = { id: '', name: 'The default' };

const PICKED = { id: AUTO, name: 'Whichever fits (auto)' };

export async function fetchChoices(): Promise<Record<'sessions' | 'agents', Choice[]>> {
  const [sessions, agents] = await Promise.all([hub.sessions.list({ limit: MAX_SESSIONS }), hub.agents.list()]);
  const canPick = agents.data.length > 1 && !agents.data.some(({ id }) => id === AUTO);
  return { sessions: sessions.data.toReversed(), agents: [...agents.data, ...(canPick ? [PICKED] : [])] };
}

export function describeGrant({ sessions, agents, scopes }: Grant): string {
  if (scopes.includes('admin')) return 'May do everything';
  const listed = (ids: string[], all: string) => (ids.includes(EVERYTHING) ? all : ids.join(', '));
  return `${listed(agents, 'Any agent')} in ${listed(sessions, 'any session')}: ${scopes.join(', ')}`;
}

/** Whatever was left empty is left to the hub. */
export function grantIn(entries: Entries): Partial<Grant> {
  const some = (ids: string[]) => (ids.length > 0 ? ids : undefined);
  const scopes = (Object.keys(SCOPES) as Scope[]).filter((scope) => entries.all('scopes').includes(scope));
  return {
    sessions: some(entries.all('sessions')),
    agents: some(entries.all('agents')),
    scopes: entries.optional('granting') ? scopes : undefined,
  };
}

export function GrantFields({ grant }: { grant: Grant }) {
  return (
    <Await loaded={useHub(fetchChoices)}>
      {({ sessions, agents }) => (
        <>
          <Reach name="sessions" one="session" choices={sessions} granted={grant.sessions} />
          <Reach name="agents" one="agent" choices={agents} granted={grant.agents} />
          <fieldset>
            <legend>It may</legend>
            <input type="hidden" name="granting" value="yes" />
            {Object.entries(SCOPES).map(([scope, meaning]) => (
              <Check
                key={scope}
                name="scopes"
                value={scope}
                defaultChecked={grant.scopes.some((each) => each === scope)}
              >
                {meaning}
              </Check>
            ))}
          </fieldset>
        </>
      )}
    </Await>
  );
}

/** The default comes first in the form, as it does in a grant. */
function Reach({ name, one, choices, granted }: { name: string; one: string; choices: Choice[]; granted: string[] }) {
  const named = granted.filter((id) => id !== EVERYTHING);
  const all = [
    ...choices,
    ...named.filter((id) => !choices.some((choice) => choice.id === id)).map((id) => ({ id, name: id })),
  ];
  const [first, setFirst] = useState(named[0] ?? '');
  const [isWide, setWide] = useState(granted.includes(EVERYTHING));
  const others = isWide ? [] : all.filter(({ id }) => id !== first);
  return (
    <div>
      <SelectField
        label={`Its own ${one}`}
        name={name}
        choices={named.length > 0 ? all : [HUB_DEFAULT, ...all]}
        initial={first}
        onChoice={setFirst}
      />
      <fieldset class="others" aria-label={`Other ${name}`}>
        <Check name={name} value={EVERYTHING} checked={isWide} onChange={() => setWide(!isWide)}>
          And any other {one}
        </Check>
        {others.map(({ id, name: label }) => (
          <Check key={id} name={name} value={id} defaultChecked={named.slice(1).includes(id)}>
            And {label}
          </Check>
        ))}
      </fieldset>
    </div>
  );
}
