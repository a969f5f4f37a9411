import { useEffect } from 'preact/hooks';
import { FIRST_SESSION } from '../../../../protocol/constants.ts';
import type { Grant, PairingRequest } from '../../../sdk/index.ts';
import { shortFingerprint, spacedCode } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { hub, useHub } from '../hub-client.ts';
import { Action, Facts, Opener, Section } from '../layout.tsx';
import { GrantFields, grantIn } from './grant.tsx';

/** With no agent named, it gets the hub's default. */
const usualGrant = ({ kind }: PairingRequest): Grant => ({
  sessions: [FIRST_SESSION],
  agents: [],
  scopes: kind === 'mcp' ? ['invoke', 'read', 'write', 'announce', 'ask'] : ['invoke', 'read', 'write'],
});

/** The devices that ask to be let in. With none, it shows nothing. */
export function Approvals() {
  const { data: pending = [], reload } = useHub(() => hub.devices.pending(), { on: ['devices'] });
  useEffect(() => {
    // The hub tells of no code that runs out. This browser's clock may be ahead of the hub's, hence the least wait.
    const timer = pending[0] && setTimeout(reload, Math.max(5000, Date.parse(pending[0].expiresAt) - Date.now()));
    return () => clearTimeout(timer);
  }, [pending]);

  if (pending.length === 0) return null;
  return (
    <Section title="Waiting for approval">
      <p class="faint">Approve only a code that your own device shows. The name is the device’s own claim.</p>
      <ul class="applicants">
        {pending.map((request) => (
          <li key={request.userCode} class="card stack">
            <Applicant request={request} />
            <div class="row">
              <Opener label="Approve" title="Let this device in?" class="primary">
                {(close) => <Approval request={request} close={close} />}
              </Opener>
              <Action label="Deny" act={() => hub.devices.deny(request.userCode)} />
            </div>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Applicant({
  request: { userCode, name, kind, address, fingerprint, returnsTo },
}: {
  request: PairingRequest;
}) {
  return (
    <div>
      <p class="digits">{spacedCode(userCode)}</p>
      <strong dir="auto">{name}</strong>
      <Facts of={[kind, address, returnsTo && `returns to ${returnsTo}`]} />
      <p class="faint">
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

function Approval({ request, close }: { request: PairingRequest; close(): void }) {
  return (
    <Form
      submit="Let it in"
      onSubmit={(entries) =>
        hub.devices.approve(request.userCode, { name: entries.text('name'), ...grantIn(entries) }).then(close)
      }
    >
      <Applicant request={request} />
      <TextField label="Name" name="name" initial={request.name} required />
      <details>
        <summary>What it may use</summary>
        <div class="stack">
          <GrantFields grant={usualGrant(request)} />
        </div>
      </details>
    </Form>
  );
}
