import { useEffect, useMemo, useState } from 'preact/hooks';
import type { SavedPrompt } from '../../sdk/index.ts';
import { formatTime } from '../kit/format.ts';
import { Options } from '../kit/forms.tsx';
import { Icon } from '../kit/icon.tsx';
import { Await, ErrorNote } from '../kit/load-states.tsx';
import { useLoaded } from '../kit/loading.ts';
import { Markdown } from '../kit/markdown.tsx';
import { QuestionCard } from '../kit/question.tsx';
import { SignInPage } from '../kit/sign-in-page.tsx';
import { type Catalogue, fetchCatalogue } from './catalogue.ts';
import type { Companion, Notice } from './companion.ts';
import { Composer } from './composer.tsx';
import { loadStored, saveStored } from './local-storage.ts';
import { Settings } from './settings.tsx';
import { Thread } from './thread.tsx';

const NOTICE_TITLES = { reply: 'Reply', announcement: 'Announcement', timer: 'Timer' };

export function Chat({ companion }: { companion: Companion }) {
  const { connection, hub } = companion;
  const loaded = useLoaded(connection, () => fetchCatalogue(hub), {
    reloadOn: ['grant', 'agents', 'prompts', 'session:'],
  });
  const cached = useMemo(() => loadStored<Catalogue>('catalogue'), []);
  useEffect(() => loaded.data && saveStored('catalogue', loaded.data), [loaded.data]);

  const catalogue = loaded.data ?? cached;
  if (catalogue) return <Conversation companion={companion} catalogue={catalogue} />;
  return (
    <SignInPage title="Connecting">
      <Await loaded={loaded}>{() => null}</Await>
    </SignInPage>
  );
}

function Conversation({ companion, catalogue }: { companion: Companion; catalogue: Catalogue }) {
  const { selection, connection, notices, questions, warning } = companion;
  const { me, sessions, agents, prompts } = catalogue;
  const [isInSettings, setInSettings] = useState(false);
  const session = (sessions.find(({ id }) => id === selection.value.session) ?? sessions[0]).id;
  const agent = agents.find(({ id }) => id === selection.value.agent)?.id;
  const choose = (change: typeof selection.value) => {
    selection.value = { ...selection.value, ...change };
  };

  function press(saved: SavedPrompt): void {
    choose({ session: saved.session ?? session });
    companion.send({ session: saved.session ?? session, agent: saved.agent ?? agent, prompt: saved.prompt });
  }

  return (
    <div class="chat">
      <header>
        <h1 class="visually-hidden">AIP Companion</h1>
        <select
          aria-label="Session"
          value={session}
          onChange={({ currentTarget }) => choose({ session: currentTarget.value })}
        >
          <Options choices={sessions} />
        </select>
        <select
          aria-label="Agent"
          value={agent ?? ''}
          onChange={({ currentTarget }) => choose({ agent: currentTarget.value })}
        >
          <Options
            choices={
              agents.length === 1
                ? [{ id: agent ?? '', name: agents[0]?.name ?? '' }]
                : [{ id: '', name: 'Default agent' }, ...agents]
            }
          />
        </select>
        <button type="button" class="quiet" aria-label="Settings" onClick={() => setInSettings(true)}>
          <Icon name="settings" />
        </button>
      </header>
      <main>
        <div role="status">
          {connection.state.value === 'offline' && (
            <p class="offline warn">Offline. Messages are sent when the hub is back.</p>
          )}
        </div>
        <Thread key={session} companion={companion} session={session} catalogue={catalogue} />
        <div class="cards stack tight" aria-live="polite">
          {questions.value.map((question) => (
            <QuestionCard key={question.id} question={question} />
          ))}
          {notices.value.toReversed().map((notice) => (
            <NoticeCard key={notice.id} notice={notice} onDismiss={() => companion.dismiss(notice.id)} />
          ))}
          {warning.value && <ErrorNote error={warning.value} />}
        </div>
        {prompts.length > 0 && (
          <section class="prompts" aria-label="Saved prompts">
            {prompts.map((saved) => (
              <button key={saved.id} type="button" onClick={() => press(saved)}>
                {saved.name}
              </button>
            ))}
          </section>
        )}
        <Composer companion={companion} to={{ session, agent }} />
      </main>
      {isInSettings && <Settings companion={companion} me={me} onClose={() => setInSettings(false)} />}
    </div>
  );
}

function NoticeCard({ notice, onDismiss }: { notice: Notice; onDismiss(): void }) {
  return (
    <article class="card notice">
      <Icon name="bell" />
      <div>
        <p class="muted">
          {NOTICE_TITLES[notice.kind]} · {formatTime(notice.at)}
        </p>
        <Markdown text={notice.text} />
      </div>
      <button type="button" class="quiet" aria-label="Dismiss" onClick={onDismiss}>
        <Icon name="close" />
      </button>
    </article>
  );
}
