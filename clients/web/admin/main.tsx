import '../kit/base.css';
import './admin.css';
import { useEffect, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import type { Identity } from '../../../protocol/records/access.ts';
import { Fault, Loading } from '../kit/load-states.tsx';
import { Doorstep, startPage } from '../kit/sign-in-page.tsx';
import { live, Owner, signIn } from './hub-client.ts';
import { Shell } from './shell.tsx';

const USED = { message: 'That link is used or has expired.' };

startPage((invite) => <Dashboard invite={invite} />);

function Dashboard({ invite }: { invite?: string }) {
  const [standing, setStanding] = useState<{ owner?: Identity; error?: AIPError }>();

  async function enter(): Promise<void> {
    try {
      const owner = await signIn(invite);
      setStanding({ owner });
      if (owner) await live.stay();
    } catch (error) {
      setStanding({ error: asAIPError(error) });
    }
  }
  useEffect(() => void enter(), []);

  if (!standing) return <Loading />;
  const { owner, error } = standing;
  if (owner)
    return (
      <Owner.Provider value={owner}>
        <Shell />
      </Owner.Provider>
    );
  if (error?.retry) {
    return (
      <Doorstep title="The hub is away">
        <Fault error={error}>
          <button type="button" onClick={enter}>
            Try again
          </button>
        </Fault>
      </Doorstep>
    );
  }
  return (
    <Doorstep title="Sign in with a link">
      {error && error.code !== 'revoked' && <Fault error={invite && error.code === 'unauthorized' ? USED : error} />}
      <p>There is no password. On the hub’s machine, this prints a link that lets one browser in:</p>
      <pre>aip open</pre>
      <p class="faint">
        To let a device in from there instead: <code>aip devices approve CODE</code>
      </p>
    </Doorstep>
  );
}
