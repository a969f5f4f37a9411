import { useState } from 'preact/hooks';
import { EVERYTHING } from '../../../../protocol/constants.ts';
import type { AuditEntry, DiscoveredAgent, TrustRecord } from '../../../sdk/index.ts';
import { formatCount, formatTime } from '../../kit/format.ts';
import { Checkbox, Form, type FormValues, SelectField, TextField } from '../../kit/forms.tsx';
import { Empty } from '../../kit/load-states.tsx';
import { hub, useHub, useList } from '../hub-client.ts';
import { Badge, DetailLine, DialogButton, Row, Rows, Screen, Section } from '../layout.tsx';
import { hrefTo } from '../route.ts';

const VISIBILITIES: { id: TrustRecord['visibility']; name: string }[] = [
  { id: 'granted', name: 'Callers that may use it' },
  { id: 'public', name: 'Every caller' },
  { id: 'hidden', name: 'Nobody' },
];

const describeAgents = (ids: string[]) => (ids.includes(EVERYTHING) ? 'any agent' : ids.join(', ') || 'nobody');

export function Mesh() {
  const trust = useHub(() => hub.mesh.trust(), { reloadOn: ['agents'] });
  const log = useList((cursor) => hub.audit.list({ kind: 'delegation', limit: 20, cursor }), { reloadOn: ['audit'] });
  return (
    <Screen
      title="Mesh"
      about="Agents hand work to one another only as far as you trust them to, and within the grant of whoever asked."
      actions={<DialogButton label="Find an agent">{() => <Discovery />}</DialogButton>}
    >
      <Section title="Trust">
        <Rows list={trust} empty={null}>
          {(each) => <TrustRow key={each.agent} record={each} all={trust.data ?? []} />}
        </Rows>
      </Section>
      <Section title="Delegations">
        <Rows list={log} empty={<Empty title="No agent has delegated yet" />}>
          {(entry) => <DelegationRow key={entry.seq} entry={entry} />}
        </Rows>
      </Section>
    </Screen>
  );
}

function TrustRow({ record, all }: { record: TrustRecord; all: TrustRecord[] }) {
  const { agent, canDelegateTo, canReceiveFrom, maxDelegationDepth, delegationsPerMinute, visibility } = record;
  const others = all.map((each) => each.agent).filter((id) => id !== agent);
  const limits = canDelegateTo.length > 0 && `${maxDelegationDepth} deep, ${delegationsPerMinute} a minute`;
  return (
    <Row
      title={agent}
      badges={visibility !== 'granted' && <Badge>{visibility}</Badge>}
      actions={
        <DialogButton label="Edit" title={`Trust in ${agent}`}>
          {(close) => <TrustForm record={record} others={others} close={close} />}
        </DialogButton>
      }
    >
      <DetailLine
        items={[
          `Delegates to ${describeAgents(canDelegateTo)}`,
          limits,
          `takes work from ${describeAgents(canReceiveFrom)}`,
        ]}
      />
    </Row>
  );
}

function TrustForm({ record, others, close }: { record: TrustRecord; others: string[]; close(): void }) {
  const save = (values: FormValues) =>
    hub.mesh.configureTrust({
      agent: record.agent,
      canDelegateTo: values.all('to'),
      canReceiveFrom: values.all('from'),
      maxDelegationDepth: Number(values.text('depth')),
      delegationsPerMinute: Number(values.text('rate')),
      visibility: VISIBILITIES.find(({ id }) => id === values.text('visibility'))?.id,
    });
  const agents = (legend: string, name: string, chosen: string[]) => (
    <fieldset>
      <legend>{legend}</legend>
      {[...new Set([EVERYTHING, ...others, ...chosen])].map((id) => (
        <Checkbox key={id} name={name} value={id} defaultChecked={chosen.includes(id)}>
          {id === EVERYTHING ? 'Any agent' : id}
        </Checkbox>
      ))}
    </fieldset>
  );
  return (
    <Form submit="Save" onSubmit={(values) => save(values).then(close)}>
      {agents('May delegate to', 'to', record.canDelegateTo)}
      {agents('Takes work from', 'from', record.canReceiveFrom)}
      <div class="field-pair">
        <TextField label="Longest chain below it" name="depth" initial={String(record.maxDelegationDepth)} required />
        <TextField label="Delegations a minute" name="rate" initial={String(record.delegationsPerMinute)} required />
      </div>
      <SelectField label="Who can discover it" name="visibility" choices={VISIBILITIES} initial={record.visibility} />
    </Form>
  );
}

function DelegationRow({ entry: { at, actor, subject, details } }: { entry: AuditEntry }) {
  const { to, refused, blocks, session, mayDelegate } = details;
  const permissions = [
    Array.isArray(blocks) && formatCount(blocks.length, 'block'),
    Boolean(session) && `may write in ${session}`,
    Boolean(mayDelegate) && 'may delegate further',
  ];
  const title = `${actor} → ${to}`;
  return (
    <Row
      title={refused ? title : <a href={hrefTo('activity', subject)}>{title}</a>}
      badges={<Badge tone={refused ? 'bad' : 'good'}>{refused ? 'refused' : 'allowed'}</Badge>}
    >
      <DetailLine items={[formatTime(at), typeof refused === 'string' && refused, ...permissions]} />
    </Row>
  );
}

function Discovery() {
  const [found, setFound] = useState<DiscoveredAgent[]>();
  async function find(values: FormValues): Promise<void> {
    const capabilitiesRequired = values
      .text('capabilities')
      .split(/[\s,]+/)
      .filter(Boolean);
    setFound(await hub.discover({ domain: values.optional('domain'), capabilitiesRequired }));
  }
  return (
    <>
      <Form submit="Find" onSubmit={find}>
        <div class="field-pair">
          <TextField label="Domain" name="domain" placeholder="data_analysis" />
          <TextField label="Capabilities" name="capabilities" placeholder="chat, tools" />
        </div>
      </Form>
      <div role="status">
        {found && (
          <Rows list={{ data: found, reload() {} }} empty={<Empty title="No agent fits" />}>
            {({ id, matchScore, availability, description }) => (
              <Row key={id} title={id} badges={<Badge>{Math.round(100 * matchScore)}%</Badge>}>
                <DetailLine items={[availability, description]} />
              </Row>
            )}
          </Rows>
        )}
      </div>
    </>
  );
}
