import { useState } from 'preact/hooks';
import type { AuditKind } from '../../../protocol/records/audit.ts';
import type { AuditEntry, AuditVerdict } from '../../sdk/index.ts';
import { formatCount, formatNumber, formatTime } from '../kit/format.ts';
import { Form, type FormValues, SelectField, TextField } from '../kit/forms.tsx';
import { Await, Empty } from '../kit/load-states.tsx';
import { hub, useHub, useList } from './hub-client.ts';
import { Badge, ConfirmButton, Copyable, DetailLine, DialogButton, Json, Row, Rows, Screen } from './layout.tsx';

const KINDS: Record<AuditKind, string> = {
  'device.approved': 'Device approved',
  'device.denied': 'Device denied',
  'key.created': 'Key made',
  'grant.changed': 'Grant changed',
  revocation: 'Access revoked',
  'agent.approved': 'Agent approved',
  'agent.removed': 'Agent removed',
  'trust.changed': 'Trust changed',
  invocation: 'Invocation',
  delegation: 'Delegation',
  action: 'Action at a service',
  answer: 'Question closed',
  'audit.rotated': 'Signing key replaced',
  'audit.trimmed': 'Old entries dropped',
};
const CHOICES = [{ id: '', name: 'Everything' }, ...Object.entries(KINDS).map(([id, name]) => ({ id, name }))];
const isKind = (id: string): id is AuditKind => Object.hasOwn(KINDS, id);

export function Audit() {
  const [chosen, setChosen] = useState('');
  const kind = isKind(chosen) ? chosen : undefined;
  const entries = useList((cursor) => hub.audit.list({ kind, limit: 30, cursor }), {
    key: chosen,
    reloadOn: ['audit'],
  });
  const actions = (
    <>
      <DialogButton label="Verify" title="Verify the log" class="primary">
        {() => <Verification />}
      </DialogButton>
      <DialogButton label="Keep a checkpoint">{() => <Checkpoint />}</DialogButton>
      <ConfirmButton label="Replace key" subject="for signing" onAction={() => hub.audit.rotate()}>
        A new key signs from now on. What the old one has signed stays good.
      </ConfirmButton>
    </>
  );
  return (
    <Screen title="Audit log" about="Who did what, signed so that a change would show." actions={actions}>
      <SelectField label="Show" choices={CHOICES} onChoice={setChosen} />
      <Rows list={entries} empty={<Empty title="There is no such entry" />}>
        {(entry) => <EntryRow key={entry.seq} entry={entry} />}
      </Rows>
    </Screen>
  );
}

function EntryRow({ entry: { seq, at, kind, actor, subject, details } }: { entry: AuditEntry }) {
  const { name, text, capability, agent, to, quoted, outcome, option, status, refused } = details;
  const summary = [name, text, capability, agent, to && `to ${to}`, quoted].filter(Boolean).join(', ');
  const result = refused ? 'refused' : (outcome ?? option ?? status);
  return (
    <Row
      title={KINDS[kind] ?? kind}
      badges={typeof result === 'string' && <Badge>{result}</Badge>}
      actions={
        <DialogButton label="Proof" title={`Entry ${formatNumber(seq)}`}>
          {() => <Proof seq={seq} />}
        </DialogButton>
      }
    >
      {summary && (
        <p class="excerpt" dir="auto">
          {summary}
        </p>
      )}
      <DetailLine items={[`No. ${formatNumber(seq)}`, formatTime(at), `by ${actor}`, subject]} />
    </Row>
  );
}

function Proof({ seq }: { seq: number }) {
  return (
    <Await loaded={useHub(() => hub.audit.proof(seq), { loadOnce: true })}>
      {(proof) => (
        <>
          <p>With the hub’s public keys, this shows anyone that the entry is in the log.</p>
          <Json value={proof} />
        </>
      )}
    </Await>
  );
}

function Checkpoint() {
  return (
    <Await loaded={useHub(() => hub.audit.checkpoint(), { loadOnce: true })}>
      {({ signed, last }) => (
        <>
          <p>
            Keep this off the hub. With it, nobody can cut off or rewrite the log up to entry {formatNumber(last)}{' '}
            unnoticed.
          </p>
          <Copyable text={signed} noun="checkpoint" />
        </>
      )}
    </Await>
  );
}

function Verification() {
  const [verdict, setVerdict] = useState<AuditVerdict>();
  async function verify(values: FormValues): Promise<void> {
    setVerdict(undefined);
    setVerdict(await hub.audit.verify({ checkpoints: values.optional('kept')?.split(/\s+/) }));
  }
  return (
    <>
      <Form submit="Verify now" onSubmit={verify}>
        <TextField
          label="Checkpoints that you kept"
          name="kept"
          lines={3}
          hint="Only they can show that the end was cut off."
        />
      </Form>
      <div role="status">
        {verdict?.ok && <p class="note">The log is whole: {formatCount(verdict.checkpoints, 'signed checkpoint')}.</p>}
        {verdict?.ok === false && (
          <div class="note bad">
            <strong>The log has been tampered with.</strong>
            {verdict.faults.map(({ message }) => (
              <p key={message}>{message}</p>
            ))}
          </div>
        )}
      </div>
      <p class="muted">
        This is the hub’s own word. <code>aip audit verify</code> checks from another computer.
      </p>
    </>
  );
}
