import { useLayoutEffect, useRef } from 'preact/hooks';
import { formatNumber } from '../kit/format.ts';
import { Icon } from '../kit/icon.tsx';
import type { Companion } from './companion.ts';
import type { Message } from './outbox.ts';
import { TalkButton } from './talk-button.tsx';

/** A message of this length fits in a frame and in localStorage, even if every character takes the most bytes. */
const MAX_CHARS = 100_000;

export function Composer({ companion, to }: { companion: Companion; to: Message }) {
  const { draft, warning, loudspeaker, outbox } = companion;
  const textarea = useRef<HTMLTextAreaElement>(null);
  const prompt = draft.value.trim();
  const canStop = loudspeaker.isPlaying.value || outbox.turns.value.some(({ state }) => state === 'answering');

  useLayoutEffect(() => {
    textarea.current?.style.setProperty('height', 'auto');
    textarea.current?.style.setProperty('height', `${textarea.current.scrollHeight + 2}px`);
  }, [draft.value]);

  function send(event: Event): void {
    event.preventDefault();
    if (prompt.length > MAX_CHARS)
      warning.value = { message: `A message may have ${formatNumber(MAX_CHARS)} characters.` };
    if (!prompt || prompt.length > MAX_CHARS) return;
    companion.send({ ...to, prompt });
    draft.value = '';
    textarea.current?.focus();
  }

  return (
    <form class="composer" onSubmit={send}>
      <textarea
        ref={textarea}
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
