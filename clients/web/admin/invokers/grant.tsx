import { useState } from 'preact/hooks';
import { AUTO, EVERYTHING } from '../../../../protocol/constants.ts';
import type { Grant, Scope } from '../../../sdk/index.ts';
import { Checkbox, type Choice, type FormValues, SelectField } from '../../kit/forms.tsx';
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

const AUTO_CHOICE = { id: AUTO, name: 'Whichever fits (auto)' };

export async function fetchChoices(): Promise<Record<'sessions' | 'agents', Choice[]>> {
  const [sessions, agents] = await Promise.all([hub.sessions.list({ limit: MAX_SESSIONS }), hub.agents.list()]);
  const offersAuto = agents.data.length > 1 && !agents.data.some(({ id }) => id === AUTO);
  return { sessions: sessions.data.toReversed(), agents: [...agents.data, ...(offersAuto ? [AUTO_CHOICE] : [])] };
}

export function describeGrant({ sessions, agents, scopes }: Grant): string {
  if (scopes.includes('admin')) return 'May do everything';
  const describeIds = (ids: string[], all: string) => (ids.includes(EVERYTHING) ? all : ids.join(', '));
  return `${describeIds(agents, 'Any agent')} in ${describeIds(sessions, 'any session')}: ${scopes.join(', ')}`;
}

/** Reads a grant from the form. An empty field is left undefined, for the hub to decide. */
export function parseGrant(values: FormValues): Partial<Grant> {
  const nonEmpty = (ids: string[]) => (ids.length > 0 ? ids : undefined);
  const scopes = (Object.keys(SCOPES) as Scope[]).filter((scope) => values.all('scopes').includes(scope));
  return {
    sessions: nonEmpty(values.all('sessions')),
    agents: nonEmpty(values.all('agents')),
    scopes: values.optional('granting') ? scopes : undefined,
  };
}

export function GrantFields({ grant }: { grant: Grant }) {
  return (
    <Await loaded={useHub(fetchChoices)}>
      {({ sessions, agents }) => (
        <>
          <GrantListField name="sessions" noun="session" choices={sessions} granted={grant.sessions} />
          <GrantListField name="agents" noun="agent" choices={agents} granted={grant.agents} />
          <fieldset>
            <legend>It may</legend>
            <input type="hidden" name="granting" value="yes" />
            {Object.entries(SCOPES).map(([scope, meaning]) => (
              <Checkbox
                key={scope}
                name="scopes"
                value={scope}
                defaultChecked={grant.scopes.some((each) => each === scope)}
              >
                {meaning}
              </Checkbox>
            ))}
          </fieldset>
        </>
      )}
    </Await>
  );
}

/**
 * Chooses the sessions or the agents of a grant. The default's field comes first, as the first id in a grant is the
 * default.
 */
function GrantListField({
  name,
  noun,
  choices,
  granted,
}: {
  name: string;
  noun: string;
  choices: Choice[];
  granted: string[];
}) {
  const grantedIds = granted.filter((id) => id !== EVERYTHING);
  const all = [
    ...choices,
    ...grantedIds.filter((id) => !choices.some((choice) => choice.id === id)).map((id) => ({ id, name: id })),
  ];
  const [defaultId, setDefaultId] = useState(grantedIds[0] ?? '');
  const [allowsAny, setAllowsAny] = useState(granted.includes(EVERYTHING));
  const others = allowsAny ? [] : all.filter(({ id }) => id !== defaultId);
  return (
    <div>
      <SelectField
        label={`Its own ${noun}`}
        name={name}
        choices={grantedIds.length > 0 ? all : [HUB_DEFAULT, ...all]}
        initial={defaultId}
        onChoice={setDefaultId}
      />
      <fieldset class="grant-options" aria-label={`Other ${name}`}>
        <Checkbox name={name} value={EVERYTHING} checked={allowsAny} onChange={() => setAllowsAny(!allowsAny)}>
          And any other {noun}
        </Checkbox>
        {others.map(({ id, name: label }) => (
          <Checkbox key={id} name={name} value={id} defaultChecked={grantedIds.slice(1).includes(id)}>
            And {label}
          </Checkbox>
        ))}
      </fieldset>
    </div>
  );
}
