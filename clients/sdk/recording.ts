import { bytesOf, slicesOf } from '../../protocol/audio/pcm.ts';
import { LIMITS } from '../../protocol/constants.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import type { Listen } from '../../protocol/frames.ts';
import { Wakeup } from '../../protocol/wakeup.ts';
import type { Link } from './link.ts';

const FRAME_SAMPLES = 4096;

/** Speech in place of a prompt or an answer, as mono 16-bit samples. */
export interface SpokenInput {
  /** Samples per second. */
  rate: number;
  /** A whole recording, or chunks from a microphone as they arrive. */
  audio: Int16Array | AsyncIterable<Int16Array>;
  /** With `silence` the hub finds the end of speech. By default it is where `audio` ends. */
  end?: 'client' | 'silence';
  silenceMs?: number;
  /** Called when the hub needs no more audio, so that the microphone can be closed. */
  onHeard?(): void;
}

/** Streams speech to the hub. All the audio is buffered, because a lost link means sending it again from the start. */
export class Recording {
  readonly listen: Listen;
  readonly #input: SpokenInput;
  readonly #frames: Int16Array[] = [];
  readonly #changed = new Wakeup();
  #state: 'open' | 'complete' | AIPError = 'open';
  #isCaptureStopped = false;
  #sendGeneration = 0;

  constructor(input: SpokenInput) {
    const { rate, end = 'client', silenceMs } = input;
    this.listen = { format: 'pcm16', rate, end, silenceMs };
    this.#input = input;
    this.#capture().then(
      () => this.#end('complete'),
      (error: unknown) =>
        this.#end(new AIPError('bad_request', `The audio broke off: ${messageOf(error)}`, { cause: error })),
    );
  }

  /**
   * Sends all the audio, buffered and future, and stops any earlier call that is still sending. Rejects if the source
   * fails.
   */
  async sendTo(link: Link, id: string): Promise<void> {
    const generation = ++this.#sendGeneration;
    for (let next = 0; generation === this.#sendGeneration && !link.ended; ) {
      const frame = this.#frames[next];
      if (this.#state instanceof AIPError) {
        link.send({ type: 'cancel', id });
        throw this.#state;
      }
      if (frame) link.send({ type: 'audio', id, data: bytesOf(frame) });
      else if (this.#state === 'complete' || this.#isCaptureStopped) return link.send({ type: 'audio_end', id });
      else await this.#changed.wait();
      if (frame) next++;
    }
  }

  /** Stops reading from the source. Audio that is already buffered is still sent. */
  stopCapture(): void {
    if (this.#isCaptureStopped) return;
    this.#isCaptureStopped = true;
    this.#changed.wake();
    this.#input.onHeard?.();
  }

  /** Stops both reading and sending, for when the request is over. */
  discard(): void {
    this.#sendGeneration++;
    this.stopCapture();
  }

  async #capture(): Promise<void> {
    const { audio, rate } = this.#input;
    let samplesLeft = (LIMITS.speechSeconds + 1) * rate;
    for await (const piece of audio instanceof Int16Array ? [audio] : audio) {
      if (this.#isCaptureStopped) return;
      // Copy the samples, because the source may reuse its buffer.
      this.#frames.push(...slicesOf(piece.slice(0, samplesLeft), FRAME_SAMPLES));
      this.#changed.wake();
      samplesLeft -= piece.length;
      // The buffer holds one second more than the limit, so the hub will report that the speech is too long.
      if (samplesLeft <= 0) return;
    }
  }

  #end(state: 'complete' | AIPError): void {
    this.#state = state;
    this.#changed.wake();
  }
}
