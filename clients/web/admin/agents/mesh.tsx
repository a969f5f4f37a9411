import { useState } from 'preact/hooks';
import { EVERYTHING } from '../../../../protocol/constants.ts';
import type { AuditEntry, DiscoveredAgent, TrustRecord } from '../../../sdk/index.ts';
import { counted, when } from '../../kit/format.ts';
import { Check, type Entries, Form, SelectField, TextField } from '../../kit/forms.tsx';
import { Empty } from '../../kit/load-states.tsx';
import { hub, useHub, useList } from '../hub-client.ts';
import { Badge, Facts, Opener, Row, Rows, Screen, Section } from '../layout.tsx';
import { hrefTo } from '../route.ts';

const VISIBILITIES: { id: TrustRecord['visibility']; name: string }[] = [
  { id: 'granted', name: 'Callers that may use it' },
  { id: 'public', name: 'Every caller' },
  { id: 'hidden', name: 'Nobody' },
];

const inWords = (ids: string[]) => (ids.includes(EVERYTHING) ? 'any agent' : ids.join(', ') || 'nobody');

export function Mesh() {
  const trust = useHub(() => hub.mesh.trust(), { on: ['agents'] });
  const log = useList((cursor) => hub.audit.list({ kind: 'delegation', limit: 20, cursor }), { on: ['audit'] });
  return (
    <Screen
      title="Mesh"
      about="Agents hand work to one another only as far as you trust them to, and within the grant of whoever asked."
      actions={<Opener label="Find an agent">{() => <Discovery />}</Opener>}
    >
      <Section title="Trust">
        <Rows of={trust} empty={null}>
          {(each) => <TrustRow key={each.agent} of={each} all={trust.data ?? []} />}
        </Rows>
      </Section>
      <Section title="Delegations">
        <Rows of={log} empty={<Empty title="No agent has delegated yet" />}>
          {(entry) => <DelegationRow key={entry.seq} of={entry} />}
        </Rows>
      </Section>
    </Screen>
  );
}

function TrustRow({ of, all }: { of: TrustRecord; all: TrustRecord[] }) {
  const { agent, canDelegateTo, canReceiveFrom, maxDelegationDepth, delegationsPerMinute, visibility } = of;
  const others = all.map((each) => each.agent).filter((id) => id !== agent);
  const limits = canDelegateTo.length > 0 && `${maxDelegationDepth} deep, ${delegationsPerMinute} a minute`;
  return (
    <Row
      title={agent}
      badges={visibility !== 'granted' && <Badge>{visibility}</Badge>}
      actions={
        <Opener label="Edit" title={`Trust in ${agent}`}>
          {(close) => <TrustForm of={of} others={others} close={close} />}
        </Opener>
      }
    >
      <Facts of={[`Delegates to ${inWords(canDelegateTo)}`, limits, `takes work from ${inWords(canReceiveFrom)}`]} />
    </Row>
  );
}

function TrustForm({ of, others, close }: { of: TrustRecord; others: string[]; close(): void }) {
  const save = (entries: Entries) =>
    hub.mesh.configureTrust({
      agent: of.agent,
      canDelegateTo: entries.all('to'),
      canReceiveFrom: entries.all('from'),
      maxDelegationDepth: Number(entries.text('depth')),
      delegationsPerMinute: Number(entries.text('rate')),
      visibility: VISIBILITIES.find(({ id }) => id === entries.text('visibility'))?.id,
    });
  const agents = (legend: string, name: string, chosen: string[]) => (
    <fieldset>
      <legend>{legend}</legend>
      {[...new Set([EVERYTHING, ...others, ...chosen])].map((id) => (
        <Check key={id} name={name} value={id} defaultChecked={chosen.includes(id)}>
          {id === EVERYTHING ? 'Any agent' : id}
        </Check>
      ))}
    </fieldset>
  );
  return (
    <Form submit="Save" onSubmit={(entries) => save(entries).then(close)}>
      {agents('May delegate to', 'to', of.canDelegateTo)}
      {agents('Takes work from', 'from', of.canReceiveFrom)}
      <div class="pair">
        <TextField label="Longest chain below it" name="depth" initial={String(of.maxDelegationDepth)} required />
        <TextField label="Delegations a minute" name="rate" initial={String(of.delegationsPerMinute)} required />
      </div>
      <SelectField label="Who can discover it" name="visibility" choices={VISIBILITIES} initial={of.visibility} />
    </Form>
  );
}

function DelegationRow({ of: { at, actor, subject, details } }: { of: AuditEntry }) {
  const { to, refused, blocks, session, mayDelegate } = details;
  const given = [
    Array.isArray(blocks) && counted(blocks.length, 'block'),
    Boolean(session) && `may write in ${session}`,
    Boolean(mayDelegate) && 'may delegate further',
  ];
  const title = `${actor} → ${to}`;
  return (
    <Row
      title={refused ? title : <a href={hrefTo('activity', subject)}>{title}</a>}
      badges={<Badge tone={refused ? 'bad' : 'good'}>{refused ? 'refused' : 'allowed'}</Badge>}
    >
      <Facts of={[when(at), typeof refused === 'string' && refused, ...given]} />
    </Row>
  );
}

function Discovery() {
  const [found, setFound] = useState<DiscoveredAgent[]>();
  async function find(entries: Entries): Promise<void> {
    const capabilitiesRequired = entries
      .text('capabilities')
      .split(/[\s,]+/)
      .filter(Boolean);
    setFound(await hub.discover({ domain: entries.optional('domain'), capabilitiesRequired }));
  }
  return (
    <>
      <Form submit="Find" onSubmit={find}>
        <div class="pair">
          <TextField label="Domain" name="domain" placeholder="data_analysis" />
          <TextField label="Capabilities" name="capabilities" placeholder="chat, tools" />
        </div>
      </Form>
      <div role="status">
        {found && (
          <Rows of={{ data: found, reload() {} }} empty={<Empty title="No agent fits" />}>
            {({ id, matchScore, availability, description }) => (
              <Row key={id} title={id} badges={<Badge>{Math.round(100 * matchScore)}%</Badge>}>
                <Facts of={[availability, description]} />
              </Row>
            )}
          </Rows>
        )}
      </div>
    </>
  );
}
