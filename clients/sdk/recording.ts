import { bytesOf, slicesOf } from '../../protocol/audio/pcm.ts';
import { LIMITS } from '../../protocol/constants.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import type { Listen } from '../../protocol/frames.ts';
import { Wakeup } from '../../protocol/wakeup.ts';
import type { Link } from './link.ts';

const FRAME_SAMPLES = 4096;

/** Speech in place of a prompt or an answer, as mono 16-bit samples. */
export interface SpokenInput {
  /** Samples a second. */
  rate: number;
  /** A whole recording, or a microphone's pieces as they come. */
  audio: Int16Array | AsyncIterable<Int16Array>;
  /** With `silence` the hub finds the end of speech. By default it is where `audio` ends. */
  end?: 'client' | 'silence';
  silenceMs?: number;
  /** Called when the hub has heard enough, so that the microphone can be closed. */
  onHeard?(): void;
}

/** Speech on its way to the hub. All of it is kept, as after a lost link it has to be sent again from the start. */
export class Recording {
  readonly listen: Listen;
  readonly #input: SpokenInput;
  readonly #frames: Int16Array[] = [];
  readonly #changed = new Wakeup();
  #state: 'open' | 'whole' | AIPError = 'open';
  #isEnough = false;
  #sendings = 0;

  constructor(input: SpokenInput) {
    const { rate, end = 'client', silenceMs } = input;
    this.listen = { format: 'pcm16', rate, end, silenceMs };
    this.#input = input;
    this.#gather().then(
      () => this.#end('whole'),
      (error: unknown) =>
        this.#end(new AIPError('bad_request', `The audio broke off: ${messageOf(error)}`, { cause: error })),
    );
  }

  /** Sends all that there is and is still to come, in place of any earlier sending. Rejects if the source fails. */
  async sendTo(link: Link, id: string): Promise<void> {
    const sending = ++this.#sendings;
    for (let next = 0; sending === this.#sendings && !link.ended; ) {
      const frame = this.#frames[next];
      if (this.#state instanceof AIPError) {
        link.send({ type: 'cancel', id });
        throw this.#state;
      }
      if (frame) link.send({ type: 'audio', id, data: bytesOf(frame) });
      else if (this.#state === 'whole' || this.#isEnough) return link.send({ type: 'audio_end', id });
      else await this.#changed.wait();
      if (frame) next++;
    }
  }

  /** Takes no more from the source. */
  enough(): void {
    if (this.#isEnough) return;
    this.#isEnough = true;
    this.#changed.wake();
    this.#input.onHeard?.();
  }

  /** The request is over, so nothing more is sent. */
  drop(): void {
    this.#sendings++;
    this.enough();
  }

  async #gather(): Promise<void> {
    const { audio, rate } = this.#input;
    let room = (LIMITS.speechSeconds + 1) * rate;
    for await (const piece of audio instanceof Int16Array ? [audio] : audio) {
      if (this.#isEnough) return;
      // A source may use its buffer again.
      this.#frames.push(...slicesOf(piece.slice(0, room), FRAME_SAMPLES));
      this.#changed.wake();
      room -= piece.length;
      // That is over the limit, which it is left to the hub to say.
      if (room <= 0) return;
    }
  }

  #end(state: 'whole' | AIPError): void {
    this.#state = state;
    this.#changed.wake();
  }
}
