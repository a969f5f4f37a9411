import { useEffect, useRef, useState } from 'preact/hooks';
import { pause, systemClock } from '../../../protocol/clock.ts';
import { asAIPError } from '../../../protocol/errors.ts';
import { Icon } from '../kit/icon.tsx';
import type { Companion } from './companion.ts';
import { openMicrophone } from './microphone.ts';
import type { Message } from './outbox.ts';

/** A shorter hold is ignored: it was a tap, or was interrupted by the browser's microphone permission prompt. */
const MIN_HOLD_MS = 250;
/** Recording continues this long after the release, because people let go during their last syllable. */
const TAIL_MS = 250;
const KEYS = [' ', 'Enter'];

/**
 * A push-to-talk button, held by touch, mouse or key. A screen reader can only click, so there one click starts
 * recording and the next stops it.
 */
export function TalkButton({ companion, to }: { companion: Companion; to: Message }) {
  const [isListening, setListening] = useState(false);
  const hold = useRef<AbortController>(undefined);

  async function begin(): Promise<void> {
    if (hold.current) return;
    const held = new AbortController();
    hold.current = held;
    companion.loudspeaker.stop();
    companion.loudspeaker.unlock();
    try {
      await talk(held.signal);
    } catch (error) {
      companion.warning.value = asAIPError(error);
    }
    hold.current = undefined;
    setListening(false);
  }

  async function talk(released: AbortSignal): Promise<void> {
    const microphone = await openMicrophone();
    setListening(true);
    await pause(systemClock, MIN_HOLD_MS, released);
    if (released.aborted) {
      companion.warning.value = { message: 'Hold the button while you speak.' };
      return microphone.close();
    }
    await new Promise<unknown>((resolve) => {
      released.addEventListener('abort', resolve);
      companion.send(to, { ...microphone, onHeard: () => resolve(undefined) });
    });
    await pause(systemClock, TAIL_MS);
    microphone.close();
  }

  const end = () => hold.current?.abort();
  useEffect(() => end, []);

  function onKey(event: KeyboardEvent): void {
    if (!KEYS.includes(event.key)) return;
    event.preventDefault();
    if (event.type === 'keyup') end();
    else if (!event.repeat) void begin();
  }

  return (
    <button
      type="button"
      class="round primary talk"
      aria-label="Hold to talk"
      aria-pressed={isListening}
      onPointerDown={({ currentTarget, pointerId }) => {
        currentTarget.setPointerCapture(pointerId);
        void begin();
      }}
      onLostPointerCapture={end}
      onKeyDown={onKey}
      onKeyUp={onKey}
      onBlur={end}
      onClick={({ detail }) => detail === 0 && (hold.current ? end() : begin())}
      onContextMenu={(event) => event.preventDefault()}
    >
      <Icon name="microphone" />
    </button>
  );
}
