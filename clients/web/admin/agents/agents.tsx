import type { AgentRecord } from '../../../sdk/index.ts';
import { hub, useHub } from '../hub-client.ts';
import {
  ActionButton,
  Badge,
  ConfirmButton,
  Definitions,
  DetailLine,
  DialogButton,
  Json,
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

const formatValue = (value: unknown) => (value === undefined ? 'nothing' : JSON.stringify(value));

export function Agents() {
  // An agent's status also depends on its device's link, and on whether its runs fail.
  const agents = useHub(async () => (await hub.agents.list()).data, { reloadOn: ['agents', 'devices', 'invocations'] });
  const changed = agents.data?.filter(({ pending }) => pending) ?? [];
  return (
    <Screen title="Agents" about="A device can ask only the agents in its grant." actions={<ConnectAgent />}>
      {changed.length > 0 && (
        <Section title="Changed since you approved them">
          {changed.map((agent) => (
            <PendingChange key={agent.id} agent={agent} />
          ))}
        </Section>
      )}
      <Rows list={agents} empty={null}>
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
      <DialogButton label="Details" title={name}>
        {() => <Details agent={agent} />}
      </DialogButton>
      {source === 'api' && (
        <ConfirmButton label="Remove" subject={name} onAction={() => hub.agents.remove(id)}>
          What it has said stays in its sessions.
        </ConfirmButton>
      )}
    </>
  );
  return (
    <Row title={name} badges={<Badge tone={tone}>{label}</Badge>} actions={actions}>
      {description && <p>{description}</p>}
      <DetailLine
        items={[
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
  const sections = { Settings: settings, Permissions: permissions, Spent: spent, Manifest: manifest };
  return (
    <>
      <Definitions terms={{ Id: id, 'Approved as': manifestHash && <code>{manifestHash}</code> }} />
      {Object.entries(sections).map(
        ([title, value]) =>
          value !== undefined && (
            <div key={title} class="stack tight">
              <h3>{title}</h3>
              <Json value={value} />
            </div>
          ),
      )}
    </>
  );
}

/** Approval sends the hash of the manifest shown here, so the hub refuses it if the agent has changed again. */
function PendingChange({ agent: { id, name, pending } }: { agent: AgentRecord }) {
  return (
    <div class="card stack">
      <h3>{name} is stopped</h3>
      {pending?.changes.map(({ path, from, to }) => (
        <div key={path} class="stack tight">
          <strong>{path}</strong>
          <pre class="bad">Was {formatValue(from)}</pre>
          <pre class="good">Now {formatValue(to)}</pre>
        </div>
      ))}
      <div class="row">
        <ActionButton
          label="Approve these changes"
          class="primary"
          onAction={() => hub.agents.approve(id, { manifestHash: pending?.manifestHash })}
        />
      </div>
    </div>
  );
}
