import type { Clock } from '../../protocol/clock.ts';
import { SECOND_MS } from '../../protocol/constants.ts';
import type { DeviceFrame, HubFrame } from '../../protocol/frames.ts';
import { randomText } from '../../protocol/random.ts';
import { Playout } from './playout.ts';

const MICROPHONE = { format: 'opus', rate: 16_000 } as const;
/** What the hub has to say may cut into a listening that is younger than this. */
const JUST_BEGUN_MS = SECOND_MS;
const MAX_SUBTITLE_CHARS = 400;

export type Mode = 'auto' | 'manual' | 'realtime';

interface TurnsOptions {
  clock: Clock;
  toHub(frame: DeviceFrame): Promise<void>;
  toDevice(message: object): void;
  sendAudio(packet: Uint8Array): void;
  /** The only way to make a device that listens by itself go idle. */
  hangUp(): void;
}

interface Arriving {
  start: HubFrame<'start'>;
  text: string;
  /** The device is to wait for it. A reply from an earlier conversation has no such claim until it has words. */
  isAwaited: boolean;
  hasCaption?: boolean;
  isSkipped?: boolean;
}

/** Who has the floor between a xiaozhi and its link. The device can either listen or speak, never both. */
export class Turns {
  readonly #options: TurnsOptions;
  readonly #playout: Playout;
  readonly #streams = new Map<string, Arriving>();
  #mode: Mode = 'manual';
  /** The device is sending audio, and leaves it to the hub to find the speech in it. */
  #isMicrophoneOpen = false;
  #listening?: { id: string; since: number; hasEnded?: boolean; words?: string };
  /** The one that was read out last. What is said next is taken for its answer. */
  #question?: HubFrame<'start'>;
  #isOver = false;
  #isClosed = false;
  #cancelWait = () => {};

  constructor(options: TurnsOptions) {
    const { clock, sendAudio, toDevice } = options;
    this.#options = options;
    this.#playout = new Playout({
      clock,
      sendAudio,
      expectsMore: () => this.#awaited().length > 0,
      sendState: (state, text) => {
        // Only with echo cancellation does the microphone stay open, and the device then does not say so again.
        if (state === 'start' && this.#mode !== 'realtime') this.#isMicrophoneOpen = false;
        toDevice({ type: 'tts', state, text });
      },
    });
  }

  startListening(mode: Mode): void {
    this.#mode = mode;
    this.#isMicrophoneOpen = mode !== 'manual';
    this.#isOver = false;
    this.#giveUpListening();
    if (mode !== 'manual') return this.#advance();
    this.#playout.stop();
    this.#listen();
  }

  /** Audio from before `listen start` is the wake word. */
  async hear(data: Uint8Array): Promise<void> {
    if (this.#listening) await this.#options.toHub({ type: 'audio', id: this.#listening.id, data });
  }

  stopListening(): void {
    this.#isMicrophoneOpen = false;
    if (!this.#listening) return;
    this.#listening.hasEnded = true;
    void this.#options.toHub({ type: 'audio_end', id: this.#listening.id });
  }

  /** The person has had enough of what is being said, or of waiting for it. */
  abort(): void {
    if (!this.#playout.isSpeaking) return;
    const id = this.#playout.current ?? this.#awaited()[0]?.start.id ?? '';
    const stream = this.#streams.get(id);
    if (stream) {
      Object.assign(stream, { isSkipped: true, isAwaited: false });
      if (stream.start.kind === 'question') this.#question = stream.start;
      void this.#options.toHub({ type: 'cancel', id });
    }
    this.#playout.skip(id);
    this.#playout.stop();
    this.#advance();
  }

  take(frame: HubFrame): void {
    const id = ('id' in frame && frame.id) || '';
    const stream = this.#streams.get(id);
    if (frame.type === 'start') this.#streams.set(id, { start: frame, text: '', isAwaited: false });
    else if (frame.type === 'transcript') this.#heard(frame, stream);
    else if (frame.type === 'closed') this.#closed(id);
    else if (frame.type === 'error' && frame.refused) this.#refused(frame);
    else if (stream && (frame.type === 'complete' || frame.type === 'error')) this.#end(stream, frame);
    else if (stream && !stream.isSkipped) this.#continue(stream, frame);
    this.#advance();
  }

  close(): void {
    this.#isClosed = true;
    this.#cancelWait();
  }

  #advance(): void {
    const { clock, hangUp } = this.#options;
    this.#cancelWait();
    if (this.#listening || this.#isClosed) return;
    const waitMs = this.#playout.advance();
    if (waitMs !== undefined) this.#cancelWait = clock.after(waitMs, () => this.#advance());
    else if (this.#playout.isSpeaking) return;
    else if (this.#isOver) hangUp();
    else if (this.#isMicrophoneOpen) this.#listen();
  }

  /** A reply may itself be waiting for the answer to the question. */
  #awaited(): Arriving[] {
    return [...this.#streams.values()].filter(
      ({ isAwaited, start }) => isAwaited && !(this.#question && start.kind === 'reply'),
    );
  }

  #listen(): void {
    const { clock, toHub } = this.#options;
    const id = this.#question?.id ?? randomText(16);
    const listen = { ...MICROPHONE, end: this.#mode === 'manual' ? 'client' : 'silence' } as const;
    this.#cancelWait();
    this.#listening = { id, since: clock.now() };
    void toHub(this.#question ? { type: 'answer', id, listen } : { type: 'invoke', id, listen, voiceResponse: true });
  }

  /** What has been said in full is left to run. */
  #giveUpListening(): void {
    if (this.#listening && !this.#listening.hasEnded)
      void this.#options.toHub({ type: 'cancel', id: this.#listening.id });
    this.#listening = undefined;
  }

  #heard({ id, content }: HubFrame<'transcript'>, stream?: Arriving): void {
    if (stream) stream.isAwaited = true;
    if (this.#listening?.id !== id) return;
    this.#options.toDevice({ type: 'stt', text: content });
    // An answer is over only when the hub has said what it makes of it.
    this.#listening = stream ? undefined : { ...this.#listening, hasEnded: true, words: content };
  }

  #continue(stream: Arriving, frame: HubFrame): void {
    const { id } = stream.start;
    if (frame.type === 'audio') this.#playout.add({ stream: id, audio: frame.data });
    if (frame.type === 'caption') this.#playout.add({ stream: id, subtitle: frame.content });
    stream.hasCaption ||= frame.type === 'caption';
    if (frame.type !== 'text_delta') return;
    stream.text = (stream.text + frame.content).slice(0, MAX_SUBTITLE_CHARS);
    this.#claimFloor(stream);
  }

  #claimFloor(stream: Arriving): void {
    stream.isAwaited = true;
    const hasJustBegun = this.#options.clock.now() - (this.#listening?.since ?? 0) < JUST_BEGUN_MS;
    if (this.#mode !== 'manual' && hasJustBegun) this.#giveUpListening();
  }

  /** It is acknowledged only once it has been played, so one that a lost connection cuts short comes again. */
  #end(stream: Arriving, ending: HubFrame<'complete' | 'error'>): void {
    const { start, isSkipped, hasCaption } = stream;
    const { id } = start;
    const acknowledge = () => void this.#options.toHub({ type: 'ack', id });
    this.#streams.delete(id);
    if (isSkipped || (ending.type === 'error' && ending.code === 'cancelled')) return acknowledge();
    this.#claimFloor(stream);
    const text = ending.type === 'error' ? ending.message : stream.text;
    if (!hasCaption) this.#playout.add({ stream: id, subtitle: text.toWellFormed(), isSilent: true });
    const played = () => {
      if (start.kind === 'question') this.#question = start;
      this.#isOver = false;
      acknowledge();
    };
    this.#playout.add({ stream: id, played });
  }

  #closed(id: string): void {
    this.#playout.skip(id);
    if (this.#listening?.id === id) this.#giveUpListening();
    if (this.#question?.id === id) this.#question = undefined;
  }

  #refused({ id = '', code, message, hint = '' }: HubFrame<'error'>): void {
    if (id !== this.#listening?.id || code === 'cancelled') return;
    const { words } = this.#listening;
    this.#listening = undefined;
    if (words !== undefined) return this.#notAnAnswer(words, message);
    this.#isOver = this.#mode !== 'manual';
    if (code === 'no_speech') return;
    this.#options.toDevice({ type: 'alert', status: 'Error', message, emotion: 'sad' });
    this.#playout.add({ stream: id, subtitle: `${message} ${hint}`.trim(), isSilent: true });
  }

  /** A question from elsewhere must not keep the person from asking something. One that holds up their own request stays. */
  #notAnAnswer(prompt: string, message: string): void {
    const raisedBy = this.#question?.invocationId;
    if ([...this.#streams.values()].some(({ start }) => raisedBy && start.invocationId === raisedBy)) {
      return this.#options.toDevice({ type: 'alert', status: 'Question', message, emotion: 'confused' });
    }
    this.#question = undefined;
    void this.#options.toHub({ type: 'invoke', id: randomText(16), prompt, voiceResponse: true });
  }
}
