import { useLayoutEffect, useRef } from 'preact/hooks';
import { figure } from '../kit/format.ts';
import { Icon } from '../kit/icon.tsx';
import type { Companion } from './companion.ts';
import type { Message } from './outbox.ts';
import { TalkButton } from './talk-button.tsx';

/** Even in the widest characters this fits a frame, and the browser's storage. */
const MAX_CHARS = 100_000;

export function Composer({ companion, to }: { companion: Companion; to: Message }) {
  const { draft, advice, loudspeaker, outbox } = companion;
  const box = useRef<HTMLTextAreaElement>(null);
  const prompt = draft.value.trim();
  const canStop = loudspeaker.isPlaying.value || outbox.turns.value.some(({ state }) => state === 'answering');

  useLayoutEffect(() => {
    box.current?.style.setProperty('height', 'auto');
    box.current?.style.setProperty('height', `${box.current.scrollHeight + 2}px`);
  }, [draft.value]);

  function send(event: Event): void {
    event.preventDefault();
    if (prompt.length > MAX_CHARS) advice.value = { message: `A message may have ${figure(MAX_CHARS)} characters.` };
    if (!prompt || prompt.length > MAX_CHARS) return;
    companion.send({ ...to, prompt });
    draft.value = '';
    box.current?.focus();
  }

  return (
    <form class="composer" onSubmit={send}>
      <textarea
        ref={box}
        aria-label="Message"
        placeholder="Message"
        rows={1}
        dir="auto"
        enterkeyhint="send"
        value={draft.value}
        onInput={({ currentTarget }) => {
          draft.value = currentTarget.value;
        }}
        onKeyDown={(event) => event.key === 'Enter' && !event.shiftKey && !event.isComposing && send(event)}
      />
      {canStop && (
        <button type="button" class="round" aria-label="Stop" onClick={() => companion.stop()}>
          <Icon name="stop" />
        </button>
      )}
      {prompt ? (
        <button type="submit" class="round primary" aria-label="Send">
          <Icon name="send" />
        </button>
      ) : (
        <TalkButton companion={companion} to={to} />
      )}
    </form>
  );
}
