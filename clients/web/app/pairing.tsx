import { calculateJwkThumbprint } from 'jose';
import { useState } from 'preact/hooks';
import { PAGE_PATHS } from '../../../protocol/pages.ts';
import { AIPError, type AIPHub, browserStorage, type PairingCode } from '../../sdk/index.ts';
import { machineName, shortFingerprint, spacedCode } from '../kit/format.ts';
import { type Entries, Form, TextField, useAction } from '../kit/forms.tsx';
import { Doorstep } from '../kit/sign-in-page.tsx';

interface PairingProps {
  hub: AIPHub;
  invite?: string;
  /** Why the hub has turned away the key that is stored. */
  refusal?: AIPError;
  onPaired(): void;
}

export function Pairing({ hub, refusal, onPaired, ...given }: PairingProps) {
  const [invite, setInvite] = useState(given.invite);
  const [name, setName] = useState(machineName);
  const [waiting, setWaiting] = useState<{ userCode: string; fingerprint: string; cancel(): void }>();
  const { run, isBusy, fault } = useAction();

  async function pair(chosenName: string): Promise<void> {
    const cancelling = new AbortController();
    let isOver = false;
    async function onCode({ userCode }: PairingCode): Promise<void> {
      const fingerprint = await ownFingerprint();
      if (!isOver) setWaiting({ userCode, fingerprint, cancel: () => cancelling.abort() });
    }
    try {
      // A key that the hub has refused may belong to an earlier hub at this address.
      await hub.pair({
        name: chosenName,
        kind: 'phone',
        invite,
        reset: Boolean(refusal),
        onCode,
        signal: cancelling.signal,
      });
      onPaired();
    } catch (error) {
      if (cancelling.signal.aborted) return;
      if (!invite || !(error instanceof AIPError) || error.code !== 'unauthorized') throw error;
      setInvite(undefined);
      throw new AIPError('unauthorized', 'That QR code is used or has expired. Scan a new one, or ask to pair.');
    } finally {
      isOver = true;
      setWaiting(undefined);
    }
  }

  function submit(entries: Entries): Promise<void> {
    setName(entries.text('name'));
    return run(() => pair(entries.text('name')));
  }

  if (waiting && isBusy) {
    return (
      <Doorstep title="Waiting for the owner">
        <div class="card stack tight" role="status">
          <span class="digits">{spacedCode(waiting.userCode)}</span>
          <span class="faint">
            Key <code>{shortFingerprint(waiting.fingerprint)}</code>
          </span>
        </div>
        <p>Approve this code in the dashboard, or on the hub’s machine:</p>
        <pre>aip devices approve {waiting.userCode}</pre>
        <button type="button" onClick={waiting.cancel}>
          Cancel
        </button>
      </Doorstep>
    );
  }
  return (
    <Doorstep title="Pair this device">
      {refusal && <p class="note warn">{refusal.message}</p>}
      <p>
        {invite
          ? 'You are invited. Give this device a name, and it is in.'
          : 'Scan the QR code from the hub’s dashboard with your camera, or ask the owner to let you in.'}
      </p>
      <Form submit={invite ? 'Pair' : 'Ask to pair'} onSubmit={submit}>
        <TextField label="Name" name="name" initial={name} required />
        {fault}
      </Form>
      <p class="faint">
        Its key is made here, and cannot be copied out. Is the hub yours?{' '}
        <a href={PAGE_PATHS.dashboard}>Open the dashboard</a>.
      </p>
    </Doorstep>
  );
}

async function ownFingerprint(): Promise<string> {
  const credentials = await browserStorage(location.origin).load();
  return credentials ? calculateJwkThumbprint(credentials.key.publicKey) : '';
}
