import '../kit/base.css';
import './admin.css';
import { useEffect, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import type { Identity } from '../../../protocol/records/access.ts';
import { ErrorNote, Loading } from '../kit/load-states.tsx';
import { SignInPage, startPage } from '../kit/sign-in-page.tsx';
import { connection, OwnerContext, signIn } from './hub-client.ts';
import { Shell } from './shell.tsx';

const USED_LINK_ERROR = { message: 'That link is used or has expired.' };

startPage((invite) => <Dashboard invite={invite} />);

function Dashboard({ invite }: { invite?: string }) {
  const [authState, setAuthState] = useState<{ owner?: Identity; error?: AIPError }>();

  async function signInAndListen(): Promise<void> {
    try {
      const owner = await signIn(invite);
      setAuthState({ owner });
      if (owner) await connection.listen();
    } catch (error) {
      setAuthState({ error: asAIPError(error) });
    }
  }
  useEffect(() => void signInAndListen(), []);

  if (!authState) return <Loading />;
  const { owner, error } = authState;
  if (owner)
    return (
      <OwnerContext.Provider value={owner}>
        <Shell />
      </OwnerContext.Provider>
    );
  if (error?.retry) {
    return (
      <SignInPage title="The hub is away">
        <ErrorNote error={error}>
          <button type="button" onClick={signInAndListen}>
            Try again
          </button>
        </ErrorNote>
      </SignInPage>
    );
  }
  return (
    <SignInPage title="Sign in with a link">
      {error && error.code !== 'revoked' && (
        <ErrorNote error={invite && error.code === 'unauthorized' ? USED_LINK_ERROR : error} />
      )}
      <p>There is no password. On the hub’s machine, this prints a link that lets one browser in:</p>
      <pre>aip open</pre>
      <p class="muted">
        To let a device in from there instead: <code>aip devices approve CODE</code>
      </p>
    </SignInPage>
  );
}
