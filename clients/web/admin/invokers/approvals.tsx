import { useEffect } from 'preact/hooks';
import { FIRST_SESSION } from '../../../../protocol/constants.ts';
import type { Grant, PairingRequest } from '../../../sdk/index.ts';
import { formatPairingCode, shortFingerprint } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { hub, useHub } from '../hub-client.ts';
import { ActionButton, DetailLine, DialogButton, Section } from '../layout.tsx';
import { GrantFields, parseGrant } from './grant.tsx';

/** `agents` is empty, so the device gets the hub's default agent. */
const defaultGrant = ({ kind }: PairingRequest): Grant => ({
  sessions: [FIRST_SESSION],
  agents: [],
  scopes: kind === 'mcp' ? ['invoke', 'read', 'write', 'announce', 'ask'] : ['invoke', 'read', 'write'],
});

/** Lists the pending pairing requests. Renders nothing if there are none. */
export function Approvals() {
  const { data: pending = [], reload } = useHub(() => hub.devices.pending(), { reloadOn: ['devices'] });
  useEffect(() => {
    // The hub sends no notification when a code expires, so reload at that time. The minimum delay prevents a busy loop
    // if this browser's clock is ahead of the hub's.
    const timer = pending[0] && setTimeout(reload, Math.max(5000, Date.parse(pending[0].expiresAt) - Date.now()));
    return () => clearTimeout(timer);
  }, [pending]);

  if (pending.length === 0) return null;
  return (
    <Section title="Waiting for approval">
      <p class="muted">Approve only a code that your own device shows. The name is the device’s own claim.</p>
      <ul class="pairing-requests">
        {pending.map((request) => (
          <li key={request.userCode} class="card stack">
            <RequestDetails request={request} />
            <div class="row">
              <DialogButton label="Approve" title="Let this device in?" class="primary">
                {(close) => <ApprovalForm request={request} close={close} />}
              </DialogButton>
              <ActionButton label="Deny" onAction={() => hub.devices.deny(request.userCode)} />
            </div>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function RequestDetails({
  request: { userCode, name, kind, address, fingerprint, returnsTo },
}: {
  request: PairingRequest;
}) {
  return (
    <div>
      <p class="digits">{formatPairingCode(userCode)}</p>
      <strong dir="auto">{name}</strong>
      <DetailLine items={[kind, address, returnsTo && `returns to ${returnsTo}`]} />
      <p class="muted">
        {fingerprint ? (
          <>
            Key <code title={fingerprint}>{shortFingerprint(fingerprint)}</code>
          </>
        ) : (
          'It has shown no key.'
        )}
      </p>
    </div>
  );
}

function ApprovalForm({ request, close }: { request: PairingRequest; close(): void }) {
  return (
    <Form
      submit="Let it in"
      onSubmit={(values) =>
        hub.devices.approve(request.userCode, { name: values.text('name'), ...parseGrant(values) }).then(close)
      }
    >
      <RequestDetails request={request} />
      <TextField label="Name" name="name" initial={request.name} required />
      <details>
        <summary>What it may use</summary>
        <div class="stack">
          <GrantFields grant={defaultGrant(request)} />
        </div>
      </details>
    </Form>
  );
}
