import { useEffect, useMemo, useState } from 'preact/hooks';
import type { SavedPrompt } from '../../sdk/index.ts';
import { when } from '../kit/format.ts';
import { Options } from '../kit/forms.tsx';
import { Icon } from '../kit/icon.tsx';
import { Await, Fault } from '../kit/load-states.tsx';
import { useLoaded } from '../kit/loading.ts';
import { Markdown } from '../kit/markdown.tsx';
import { QuestionCard } from '../kit/question.tsx';
import { Doorstep } from '../kit/sign-in-page.tsx';
import { type Catalogue, fetchCatalogue } from './catalogue.ts';
import type { Companion, Notice } from './companion.ts';
import { Composer } from './composer.tsx';
import { keep, recall } from './local-storage.ts';
import { Settings } from './settings.tsx';
import { Thread } from './thread.tsx';

const NOTICE_TITLES = { reply: 'Reply', announcement: 'Announcement', timer: 'Timer' };

export function Chat({ companion }: { companion: Companion }) {
  const { live, hub } = companion;
  const loaded = useLoaded(live, () => fetchCatalogue(hub), { on: ['grant', 'agents', 'prompts', 'session:'] });
  const kept = useMemo(() => recall<Catalogue>('catalogue'), []);
  useEffect(() => loaded.data && keep('catalogue', loaded.data), [loaded.data]);

  const catalogue = loaded.data ?? kept;
  if (catalogue) return <Conversation companion={companion} catalogue={catalogue} />;
  return (
    <Doorstep title="Connecting">
      <Await loaded={loaded}>{() => null}</Await>
    </Doorstep>
  );
}

function Conversation({ companion, catalogue }: { companion: Companion; catalogue: Catalogue }) {
  const { choice, live, notices, questions, advice } = companion;
  const { me, sessions, agents, prompts } = catalogue;
  const [isInSettings, setInSettings] = useState(false);
  const session = (sessions.find(({ id }) => id === choice.value.session) ?? sessions[0]).id;
  const agent = agents.find(({ id }) => id === choice.value.agent)?.id;
  const choose = (change: typeof choice.value) => {
    choice.value = { ...choice.value, ...change };
  };

  function press(saved: SavedPrompt): void {
    choose({ session: saved.session ?? session });
    companion.send({ session: saved.session ?? session, agent: saved.agent ?? agent, prompt: saved.prompt });
  }

  return (
    <div class="chat">
      <header>
        <h1 class="unseen">AIP Companion</h1>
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
          {live.state.value === 'offline' && (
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
          {advice.value && <Fault error={advice.value} />}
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
        <p class="faint">
          {NOTICE_TITLES[notice.kind]} · {when(notice.at)}
        </p>
        <Markdown text={notice.text} />
      </div>
      <button type="button" class="quiet" aria-label="Dismiss" onClick={onDismiss}>
        <Icon name="close" />
      </button>
    </article>
  );
}
