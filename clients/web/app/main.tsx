import '../kit/base.css';
import './app.css';
import { useEffect, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import { AIPHub } from '../../sdk/index.ts';
import { startPage } from '../kit/sign-in-page.tsx';
import { Chat } from './chat.tsx';
import { Companion } from './companion.ts';
import { keep, keptKeys } from './local-storage.ts';
import { Loudspeaker } from './loudspeaker.ts';
import { Pairing } from './pairing.tsx';

/** What was typed and not sent is the person's own. The rest of what is kept came from the hub. */
const OWN = /^(draft|turn\.)/;

startPage((invite) => <App invite={invite} />);

function connect() {
  const speaker = new Loudspeaker();
  return { speaker, hub: new AIPHub({ endpoint: location.origin, transport: 'websocket', speaker }) };
}

function App({ invite }: { invite?: string }) {
  const [{ hub, speaker }] = useState(connect);
  const [standing, setStanding] = useState<{ companion: Companion } | { refusal?: AIPError; invite?: string }>();

  function enter(unusedInvite?: string): void {
    const companion = new Companion(hub, speaker);
    setStanding({ companion });
    companion.run().catch((error: unknown) => {
      for (const key of keptKeys()) if (!OWN.test(key)) keep(key, undefined);
      setStanding({ refusal: asAIPError(error), invite: unusedInvite });
    });
  }

  useEffect(() => {
    hub.isPaired().then(
      (isPaired) => (isPaired ? enter(invite) : setStanding({ invite })),
      (error: unknown) => setStanding({ refusal: asAIPError(error) }),
    );
  }, []);

  if (!standing) return null;
  if ('companion' in standing) return <Chat companion={standing.companion} />;
  return <Pairing hub={hub} {...standing} onPaired={() => enter()} />;
}
