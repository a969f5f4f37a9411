import type { Clock } from '../../protocol/clock.ts';
import type { Button, ButtonLearning, LearntPress } from '../../protocol/records/buttons.ts';
import { readMessage, type Signal } from './signals.ts';

/** The most topics whose state is remembered while learning. At this size the map is cleared. */
const MAX_LEARNING_STATES = 1000;

/** Identifies an MQTT packet at QoS 1 or 2, which its sender repeats until it is acknowledged. */
export interface Packet {
  id: number;
  isResent: boolean;
}

/** An MQTT message from a stock (unmodified) device, received on the hub's broker or on the owner's external broker. */
export interface StockMessage {
  topic: string;
  payload: Uint8Array;
  /**
   * Set if the message has the retain flag. It is `replayed` if the external broker sent a stored message, and
   * `flagged` if a device asked the hub's broker to store a live one.
   */
  retained?: 'replayed' | 'flagged';
  /** The login on the hub's broker. A message from the external broker has none. */
  username?: string;
  packet?: Packet;
  address: string;
}

/** The hub's configured buttons, as far as the router needs them. */
export interface ButtonRegistry {
  findByTopic(topic: string): Button[];
  /** Resolves once the press is on disk or permanently refused. Rejects only if resending the message may help. */
  press(buttonId: string, from: { address: string; packet?: Packet }): Promise<void>;
  stateOf(topic: string): string | undefined;
  saveState(topic: string, state: string): Promise<void>;
}

/** A pending `buttons.learn` request, which waits for the next press in order to discover its topic and action. */
interface Learner extends ButtonLearning {
  onPress(press: LearntPress): void;
}

/** Turns messages from either broker into presses of the buttons that they are meant for. */
export class ButtonRouter {
  readonly #registry: ButtonRegistry;
  readonly #clock: Clock;
  readonly #lastFired = new WeakMap<Button, { action?: string; at: number }>();
  readonly #learners = new Set<Learner>();
  readonly #learningStates = new Map<string, string>();

  constructor({ registry, clock }: { registry: ButtonRegistry; clock: Clock }) {
    this.#registry = registry;
    this.#clock = clock;
  }

  /** Presses each button that the message matches. Rejects if the device should send the message again. */
  async route(message: StockMessage): Promise<void> {
    const { topic, username } = message;
    const buttons = this.#registry
      .findByTopic(topic)
      .filter((button) => button.username === (username ?? button.username));
    if (buttons.length === 0) return;
    const previousState = this.#registry.stateOf(topic) ?? this.#learningStates.get(topic);
    const { signals, state } = readLiveSignals(message, previousState);
    const fired = signals.flatMap((signal) =>
      buttons.filter((button) => firesButton(button, signal) && !this.#isRepeat(button, signal)),
    );
    try {
      // The state and the presses share one commit, so that a crash cannot save an event count without its press.
      await Promise.all([
        state !== undefined && state !== this.#registry.stateOf(topic) && this.#registry.saveState(topic, state),
        ...fired.map(({ id }) => this.#registry.press(id, message)),
      ]);
    } catch (error) {
      for (const button of fired) this.#lastFired.delete(button);
      throw error;
    }
  }

  /** Passes a press to the pending `learn` calls that it matches. The topic need not belong to a configured button. */
  offerToLearners(message: StockMessage): void {
    const { topic, username } = message;
    const learners = [...this.#learners].filter(
      (learner) => (learner.topic ?? topic) === topic && (learner.username ?? username) === username,
    );
    if (learners.length === 0) return;
    const { signals, state } = readLiveSignals(
      message,
      this.#registry.stateOf(topic) ?? this.#learningStates.get(topic),
    );
    if (this.#learningStates.size >= MAX_LEARNING_STATES) this.#learningStates.clear();
    if (state !== undefined) this.#learningStates.set(topic, state);
    for (const learner of learners) {
      const action = signals.find(({ isPress, isAmbiguous }) => isPress && (learner.topic || !isAmbiguous))?.names[0];
      if (action) learner.onPress({ topic, action, username });
    }
  }

  /** Resolves with the next press, or with `undefined` once `signal` aborts. */
  learn(from: ButtonLearning, signal: AbortSignal): Promise<LearntPress | undefined> {
    return new Promise((resolve) => {
      const finish = (press?: LearntPress) => {
        this.#learners.delete(learner);
        resolve(press);
      };
      const learner = { ...from, onPress: finish };
      this.#learners.add(learner);
      signal.addEventListener('abort', () => finish());
    });
  }

  /** Debounces a button: true if it fired for the same action within its `repeatMs`. Otherwise records this firing. */
  #isRepeat(button: Button, { names: [action] }: Signal): boolean {
    const [last, at] = [this.#lastFired.get(button), this.#clock.now()];
    if (last && last.action === action && Math.abs(at - last.at) < button.repeatMs) return true;
    this.#lastFired.set(button, { action, at });
    return false;
  }
}

/** Parses a message, and drops the signals that the retain flag shows not to be live events. */
function readLiveSignals({ topic, payload, retained }: StockMessage, previousState?: string) {
  const { signals, state } = readMessage(topic, payload, previousState);
  return { state, signals: signals.filter((signal) => !retained || (retained === 'flagged' && signal.mayBeRetained)) };
}

const firesButton = ({ action }: Button, { names, isPress }: Signal) =>
  action === undefined ? isPress : names.includes(action.toLowerCase());
