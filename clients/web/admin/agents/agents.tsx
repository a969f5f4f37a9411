import type { AgentRecord } from '../../../sdk/index.ts';
import { hub, useHub } from '../hub-client.ts';
import {
  Action,
  Badge,
  Confirm,
  Definitions,
  Facts,
  Json,
  Opener,
  Row,
  Rows,
  Screen,
  Section,
  type Tone,
} from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { ConnectAgent } from './connect.tsx';

const STATUSES: Record<AgentRecord['status'], [string, Tone]> = {
  available: ['Available', 'good'],
  changed: ['Waits for approval', 'warn'],
  failing: ['Failing', 'bad'],
  offline: ['Offline', 'warn'],
};
const SOURCES: Record<AgentRecord['source'], string> = {
  'built-in': 'built in',
  settings: 'from the settings file',
  api: 'added by you',
  device: 'dials in',
};

const shown = (value: unknown) => (value === undefined ? 'nothing' : JSON.stringify(value));

export function Agents() {
  // An agent's status turns with its device's link, and with how its runs end.
  const agents = useHub(async () => (await hub.agents.list()).data, { on: ['agents', 'devices', 'invocations'] });
  const changed = agents.data?.filter(({ pending }) => pending) ?? [];
  return (
    <Screen title="Agents" about="A device can ask only the agents in its grant." actions={<ConnectAgent />}>
      {changed.length > 0 && (
        <Section title="Changed since you approved them">
          {changed.map((agent) => (
            <Change key={agent.id} agent={agent} />
          ))}
        </Section>
      )}
      <Rows of={agents} empty={null}>
        {(agent) => <AgentRow key={agent.id} agent={agent} />}
      </Rows>
    </Screen>
  );
}

function AgentRow({ agent }: { agent: AgentRecord }) {
  const { id, name, description, type, source, status, sideEffect, capabilities, settings } = agent;
  const [label, tone] = STATUSES[status];
  const actions = (
    <>
      <a class="button" href={hrefTo('try', id)}>
        Try
      </a>
      <Opener label="Details" title={name}>
        {() => <Details agent={agent} />}
      </Opener>
      {source === 'api' && (
        <Confirm label="Remove" of={name} act={() => hub.agents.remove(id)}>
          What it has said stays in its sessions.
        </Confirm>
      )}
    </>
  );
  return (
    <Row title={name} badges={<Badge tone={tone}>{label}</Badge>} actions={actions}>
      {description && <p>{description}</p>}
      <Facts
        of={[
          type,
          typeof settings?.model === 'string' && settings.model,
          SOURCES[source],
          `side effect: ${sideEffect}`,
        ]}
      />
      <div class="row">
        {capabilities.map((capability) => (
          <Badge key={capability}>{capability}</Badge>
        ))}
      </div>
    </Row>
  );
}

function Details({ agent: { id, settings, permissions, manifest, manifestHash, spent } }: { agent: AgentRecord }) {
  const parts = { Settings: settings, Permissions: permissions, Spent: spent, Manifest: manifest };
  return (
    <>
      <Definitions of={{ Id: id, 'Approved as': manifestHash && <code>{manifestHash}</code> }} />
      {Object.entries(parts).map(
        ([title, value]) =>
          value !== undefined && (
            <div key={title} class="stack tight">
              <h3>{title}</h3>
              <Json of={value} />
            </div>
          ),
      )}
    </>
  );
}

/** What is approved is what is shown here: if it changes again meanwhile, the hub refuses. */
function Change({ agent: { id, name, pending } }: { agent: AgentRecord }) {
  return (
    <div class="card stack">
      <h3>{name} is stopped</h3>
      {pending?.changes.map(({ path, from, to }) => (
        <div key={path} class="stack tight">
          <strong>{path}</strong>
          <pre class="bad">Was {shown(from)}</pre>
          <pre class="good">Now {shown(to)}</pre>
        </div>
      ))}
      <div class="row">
        <Action
          label="Approve these changes"
          class="primary"
          act={() => hub.agents.approve(id, { manifestHash: pending?.manifestHash })}
        />
      </div>
    </div>
  );
}
