import { calculateJwkThumbprint } from 'jose';
import { useState } from 'preact/hooks';
import { PAGE_PATHS } from '../../../protocol/pages.ts';
import { AIPError, type AIPHub, browserStorage, type PairingCode } from '../../sdk/index.ts';
import { defaultDeviceName, formatPairingCode, shortFingerprint } from '../kit/format.ts';
import { Form, type FormValues, TextField, useAction } from '../kit/forms.tsx';
import { SignInPage } from '../kit/sign-in-page.tsx';

interface PairingProps {
  hub: AIPHub;
  invite?: string;
  /** The error with which the hub refused the stored key. */
  refusal?: AIPError;
  onPaired(): void;
}

export function Pairing({ hub, refusal, onPaired, ...props }: PairingProps) {
  const [invite, setInvite] = useState(props.invite);
  const [name, setName] = useState(defaultDeviceName);
  const [waiting, setWaiting] = useState<{ userCode: string; fingerprint: string; cancel(): void }>();
  const { run, isBusy, errorNote } = useAction();

  async function pair(chosenName: string): Promise<void> {
    const abortController = new AbortController();
    let isFinished = false;
    async function onCode({ userCode }: PairingCode): Promise<void> {
      const fingerprint = await ownFingerprint();
      if (!isFinished) setWaiting({ userCode, fingerprint, cancel: () => abortController.abort() });
    }
    try {
      // A refused key is replaced (`reset`), because it may belong to an earlier hub at this address.
      await hub.pair({
        name: chosenName,
        kind: 'phone',
        invite,
        reset: Boolean(refusal),
        onCode,
        signal: abortController.signal,
      });
      onPaired();
    } catch (error) {
      if (abortController.signal.aborted) return;
      if (!invite || !(error instanceof AIPError) || error.code !== 'unauthorized') throw error;
      setInvite(undefined);
      throw new AIPError('unauthorized', 'That QR code is used or has expired. Scan a new one, or ask to pair.');
    } finally {
      isFinished = true;
      setWaiting(undefined);
    }
  }

  function submit(values: FormValues): Promise<void> {
    setName(values.text('name'));
    return run(() => pair(values.text('name')));
  }

  if (waiting && isBusy) {
    return (
      <SignInPage title="Waiting for the owner">
        <div class="card stack tight" role="status">
          <span class="digits">{formatPairingCode(waiting.userCode)}</span>
          <span class="muted">
            Key <code>{shortFingerprint(waiting.fingerprint)}</code>
          </span>
        </div>
        <p>Approve this code in the dashboard, or on the hub’s machine:</p>
        <pre>aip devices approve {waiting.userCode}</pre>
        <button type="button" onClick={waiting.cancel}>
          Cancel
        </button>
      </SignInPage>
    );
  }
  return (
    <SignInPage title="Pair this device">
      {refusal && <p class="note warn">{refusal.message}</p>}
      <p>
        {invite
          ? 'You are invited. Give this device a name, and it is in.'
          : 'Scan the QR code from the hub’s dashboard with your camera, or ask the owner to let you in.'}
      </p>
      <Form submit={invite ? 'Pair' : 'Ask to pair'} onSubmit={submit}>
        <TextField label="Name" name="name" initial={name} required />
        {errorNote}
      </Form>
      <p class="muted">
        Its key is made here, and cannot be copied out. Is the hub yours?{' '}
        <a href={PAGE_PATHS.dashboard}>Open the dashboard</a>.
      </p>
    </SignInPage>
  );
}

async function ownFingerprint(): Promise<string> {
  const credentials = await browserStorage(location.origin).load();
  return credentials ? calculateJwkThumbprint(credentials.key.publicKey) : '';
}
