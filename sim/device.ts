import { pause, systemClock } from '../protocol/clock.ts';
import type { Encoding } from '../protocol/codec.ts';
import { AIPError, type Failure } from '../protocol/errors.ts';
import type { HubFrame } from '../protocol/frames.ts';
import type { InvokeRequest } from '../protocol/invoke.ts';
import { randomText } from '../protocol/random.ts';
import { Wakeup } from '../protocol/wakeup.ts';
import type { FaultInjector } from './faults.ts';
import { Radio } from './radio.ts';
import { type SignInOptions, signIn } from './sign-in.ts';

const RESEND_MS = 500;

/** An ESP32 with PubSubClient's 256-byte buffer, and a phone. */
export const MODELS = {
  button: { kind: 'button', pipe: 'mqtt', encoding: 'cbor', hello: { maxFrame: 192, maxStreams: 1 } },
  phone: { kind: 'phone', pipe: 'ws', encoding: 'json', hello: { verbose: true } },
} as const;

export interface DeviceOptions extends SignInOptions {
  url: string;
  encoding: Encoding;
  injector: FaultInjector;
  onReady?(ready: HubFrame<'ready'>): void;
  /** Called for a stream that is not the reply to a pending press, such as an announcement. */
  onStream?(outcome: Outcome): void;
  /** Called again on each new link, until the question has closed. */
  onQuestion?(question: { id: string; text: string; options: string[] }): void;
  onClosed?(closed: HubFrame<'closed'>): void;
}

/** How a stream ended, or how a press was refused. */
export interface Outcome {
  id: string;
  kind?: HubFrame<'start'>['kind'];
  text: string;
  error?: Failure & { refused?: boolean };
}

interface Press {
  request: InvokeRequest;
  /** Kept in memory, so a power cut loses it. */
  pressedAt?: number;
  sendAt: number;
  /** Whether the hub has ever sent the `start` frame of the reply. */
  accepted: boolean;
  settle(outcome: Outcome): void;
}

/** A device that follows the link protocol under any injected fault, and throws if the hub violates the protocol. */
export class SimulatedDevice {
  /** Resolves when the device is stopped, and rejects if it cannot go on. */
  running: Promise<void> = Promise.resolve();
  readonly #options: DeviceOptions;
  readonly #presses = new Map<string, Press>();
  readonly #handled = new Map<string, Outcome>();
  readonly #answers = new Map<string, string>();
  readonly #stopping = new AbortController();
  readonly #signedIn = new Wakeup();
  #radio?: Radio;
  #isReady = false;
  #offMs = 0;

  constructor(options: DeviceOptions) {
    this.#options = options;
  }

  /** @param waitForHub Whether to retry if the first connection fails. */
  start({ waitForHub = true } = {}): void {
    this.running = this.#run(waitForHub);
    this.running.catch(() => {});
  }

  async ready(): Promise<void> {
    if (!this.#isReady) await Promise.race([this.#signedIn.wait(), this.running]);
  }

  /** Resolves with the reply's outcome, or with a refusal that a retry would not fix. */
  press(request: InvokeRequest): Promise<Outcome> {
    const pressed = new Promise<Outcome>((settle, fail) => {
      this.#presses.set(randomText(12), { request, pressedAt: Date.now(), sendAt: 0, accepted: false, settle });
      this.running.catch(fail);
    });
    this.#sendDue();
    if (this.#options.injector.shouldInject('sleep')) void this.#radio?.flush().then(() => this.#switchOff());
    return pressed;
  }

  /** The answer is sent again until the hub says that the question has closed. */
  answer(id: string, option: string): void {
    this.#answers.set(id, option);
    this.#sendDue();
  }

  async stop(): Promise<void> {
    await this.#radio?.flush();
    this.#stopping.abort();
    this.#radio?.cut();
    await this.running.catch(() => {});
  }

  async #run(waitForHub: boolean): Promise<void> {
    const { url, encoding, hello, injector } = this.#options;
    const { signal } = this.#stopping;
    for (let mayRetry = waitForHub; !signal.aborted; await pause(systemClock, this.#offMs, signal)) {
      const radio = new Radio({ url, encoding, injector, maxFrame: hello.maxFrame });
      const resending = setInterval(() => this.#sendDue(), RESEND_MS / 2);
      this.#radio = radio;
      this.#offMs = injector.randomInt(20, 200);
      try {
        await radio.connect();
        mayRetry = true;
        const ready = await signIn(radio, this.#options, injector.shouldInject('clock') ? 0 : Date.now());
        this.#options.onReady?.(ready);
        await this.#readFrames(radio);
      } catch (error) {
        if (!(mayRetry && error instanceof AIPError && error.retry)) throw error;
      } finally {
        this.#isReady = false;
        clearInterval(resending);
        radio.cut();
      }
    }
  }

  async #readFrames(radio: Radio): Promise<never> {
    const openStreams = new Map<string, Outcome>();
    this.#isReady = true;
    this.#signedIn.wake();
    for (const press of this.#presses.values()) press.sendAt = 0;
    this.#sendDue();
    for (;;) {
      const frame = await radio.next();
      if (this.#options.injector.shouldInject('power')) this.#losePower();
      else if (frame.type === 'error' && frame.refused) this.#onRefusal(frame);
      else if (frame.type === 'closed') {
        this.#answers.delete(frame.id);
        this.#options.onClosed?.(frame);
      } else if (frame.type === 'start') {
        openStreams.set(frame.id, { id: frame.id, kind: frame.kind, text: '' });
        const press = this.#presses.get(frame.id);
        if (press) press.accepted = true;
      } else if (frame.type === 'text_delta' || frame.type === 'complete' || frame.type === 'error') {
        const stream = openStreams.get(frame.id ?? '');
        if (!stream) throw contractViolation(`sent "${frame.type}" outside a stream`);
        if (frame.type === 'text_delta') stream.text += frame.content;
        else {
          openStreams.delete(stream.id);
          this.#onStreamEnd(stream, frame);
          radio.send({ type: 'ack', id: stream.id });
        }
      }
    }
  }

  #onStreamEnd(stream: Outcome, ending: HubFrame<'complete' | 'error'>): void {
    if (ending.type === 'complete' && (ending.output ?? stream.text) !== stream.text)
      throw contractViolation('sent pieces that are not the whole');
    if (stream.kind === 'question' && ending.type === 'complete') {
      const options = (ending.options ?? []).map(({ id }) => id);
      return this.#answers.has(stream.id)
        ? undefined
        : this.#options.onQuestion?.({ id: stream.id, text: stream.text, options });
    }
    const outcome = ending.type === 'error' ? { ...stream, text: '', error: AIPError.from(ending).toJSON() } : stream;
    const earlier = this.#handled.get(stream.id);
    if (earlier && (earlier.text !== outcome.text || earlier.error?.code !== outcome.error?.code))
      throw contractViolation('changed an ending');
    if (earlier) return;
    this.#handled.set(stream.id, outcome);
    (this.#presses.get(stream.id)?.settle ?? this.#options.onStream)?.(outcome);
    this.#presses.delete(stream.id);
  }

  #onRefusal(refusal: HubFrame<'error'>): void {
    const { id } = refusal;
    if (id === undefined) throw AIPError.from(refusal);
    if (!refusal.retry) this.#answers.delete(id);
    const press = this.#presses.get(id);
    if (!press) return;
    if (refusal.retry) {
      press.sendAt = Date.now() + (refusal.retryAfterMs ?? RESEND_MS);
      return;
    }
    if (press.accepted) throw contractViolation(`refused, as ${refusal.code}, a press that it had accepted`);
    this.#presses.delete(id);
    press.settle({ id, text: '', error: { ...AIPError.from(refusal).toJSON(), refused: true } });
  }

  #sendDue(): void {
    if (!this.#isReady) return;
    const now = Date.now();
    for (const [id, option] of this.#answers) this.#radio?.send({ type: 'answer', id, option });
    for (const [id, press] of this.#presses) {
      if (press.sendAt > now) continue;
      press.sendAt = now + RESEND_MS;
      const ageMs = press.pressedAt === undefined ? -1 : now - press.pressedAt;
      this.#radio?.send({ type: 'invoke', id, ...press.request, ageMs });
    }
  }

  #losePower(): void {
    for (const press of this.#presses.values()) press.pressedAt = undefined;
    this.#switchOff();
  }

  #switchOff(): void {
    this.#offMs = this.#options.injector.randomInt(100, 600);
    this.#radio?.cut();
  }
}

const contractViolation = (what: string) => new Error(`The hub broke the contract: it ${what}.`);
