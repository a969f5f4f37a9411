import '../kit/base.css';
import './app.css';
import { useEffect, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import { AIPHub } from '../../sdk/index.ts';
import { startPage } from '../kit/sign-in-page.tsx';
import { Chat } from './chat.tsx';
import { Companion } from './companion.ts';
import { saveStored, storedKeys } from './local-storage.ts';
import { Loudspeaker } from './loudspeaker.ts';
import { Pairing } from './pairing.tsx';

/**
 * Storage keys of text that the user typed and has not sent. These survive when the hub refuses the phone; the other
 * keys are cleared, because they may hold the hub's data.
 */
const UNSENT_TEXT_KEY = /^(draft|turn\.)/;

startPage((invite) => <App invite={invite} />);

function createClient() {
  const speaker = new Loudspeaker();
  return { speaker, hub: new AIPHub({ endpoint: location.origin, transport: 'websocket', speaker }) };
}

function App({ invite }: { invite?: string }) {
  const [{ hub, speaker }] = useState(createClient);
  const [authState, setAuthState] = useState<{ companion: Companion } | { refusal?: AIPError; invite?: string }>();

  function startCompanion(unusedInvite?: string): void {
    const companion = new Companion(hub, speaker);
    setAuthState({ companion });
    companion.run().catch((error: unknown) => {
      for (const key of storedKeys()) if (!UNSENT_TEXT_KEY.test(key)) saveStored(key, undefined);
      setAuthState({ refusal: asAIPError(error), invite: unusedInvite });
    });
  }

  useEffect(() => {
    hub.isPaired().then(
      (isPaired) => (isPaired ? startCompanion(invite) : setAuthState({ invite })),
      (error: unknown) => setAuthState({ refusal: asAIPError(error) }),
    );
  }, []);

  if (!authState) return null;
  if ('companion' in authState) return <Chat companion={authState.companion} />;
  return <Pairing hub={hub} {...authState} onPaired={() => startCompanion()} />;
}
