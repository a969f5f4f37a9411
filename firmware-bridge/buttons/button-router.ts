import type { Clock } from '../../protocol/clock.ts';
import type { Button, ButtonLearning, LearntPress } from '../../protocol/records/buttons.ts';
import { readMessage, type Signal } from './signals.ts';

/** Bounds what is remembered of topics that were heard only while learning. */
const MAX_OVERHEARD = 1000;

/** A packet at QoS 1 or 2, which its sender repeats until it is acknowledged. */
export interface Packet {
  id: number;
  isResent: boolean;
}

export interface StockMessage {
  topic: string;
  payload: Uint8Array;
  /** `replayed` by a broker from its store, or `flagged` by a device that is asking the hub's broker to store it. */
  retained?: 'replayed' | 'flagged';
  /** The login on the hub's broker. A message from the owner's own broker has none. */
  username?: string;
  packet?: Packet;
  address: string;
}

/** The hub, as the switchboard sees it. */
export interface ButtonBoard {
  onTopic(topic: string): Button[];
  /** Resolves once the press is on disk or refused for good. It rejects only if sending it again may help. */
  press(buttonId: string, from: { address: string; packet?: Packet }): Promise<void>;
  stateOf(topic: string): string | undefined;
  keepState(topic: string, state: string): Promise<void>;
}

interface Learner extends ButtonLearning {
  learn(press: LearntPress): void;
}

/** Turns messages from either broker into presses of the buttons that they are meant for. */
export class ButtonRouter {
  readonly #board: ButtonBoard;
  readonly #clock: Clock;
  readonly #lastFired = new WeakMap<Button, { action?: string; at: number }>();
  readonly #learners = new Set<Learner>();
  readonly #overheard = new Map<string, string>();

  constructor({ board, clock }: { board: ButtonBoard; clock: Clock }) {
    this.#board = board;
    this.#clock = clock;
  }

  async hear(message: StockMessage): Promise<void> {
    const { topic, username } = message;
    const buttons = this.#board.onTopic(topic).filter((button) => button.username === (username ?? button.username));
    if (buttons.length === 0) return;
    const known = this.#board.stateOf(topic) ?? this.#overheard.get(topic);
    const { signals, state } = liveReading(message, known);
    const fired = signals.flatMap((signal) =>
      buttons.filter((button) => isMeantFor(button, signal) && !this.#isRepeat(button, signal)),
    );
    try {
      // All of this goes into one commit, so that a crash cannot part a count from the press that it stood for.
      await Promise.all([
        state !== undefined && state !== this.#board.stateOf(topic) && this.#board.keepState(topic, state),
        ...fired.map(({ id }) => this.#board.press(id, message)),
      ]);
    } catch (error) {
      for (const button of fired) this.#lastFired.delete(button);
      throw error;
    }
  }

  /** Shows a message of any topic to those who are learning. */
  overhear(message: StockMessage): void {
    const { topic, username } = message;
    const learners = [...this.#learners].filter(
      (learner) => (learner.topic ?? topic) === topic && (learner.username ?? username) === username,
    );
    if (learners.length === 0) return;
    const { signals, state } = liveReading(message, this.#board.stateOf(topic) ?? this.#overheard.get(topic));
    if (this.#overheard.size >= MAX_OVERHEARD) this.#overheard.clear();
    if (state !== undefined) this.#overheard.set(topic, state);
    for (const learner of learners) {
      const action = signals.find(({ isPress, isVague }) => isPress && (learner.topic || !isVague))?.names[0];
      if (action) learner.learn({ topic, action, username });
    }
  }

  /** Resolves with the next press, or with nothing once the signal aborts. */
  learn(from: ButtonLearning, signal: AbortSignal): Promise<LearntPress | undefined> {
    return new Promise((resolve) => {
      const learn = (press?: LearntPress) => {
        this.#learners.delete(learner);
        resolve(press);
      };
      const learner = { ...from, learn };
      this.#learners.add(learner);
      signal.addEventListener('abort', () => learn());
    });
  }

  #isRepeat(button: Button, { names: [action] }: Signal): boolean {
    const [last, at] = [this.#lastFired.get(button), this.#clock.now()];
    if (last && last.action === action && Math.abs(at - last.at) < button.repeatMs) return true;
    this.#lastFired.set(button, { action, at });
    return false;
  }
}

function liveReading({ topic, payload, retained }: StockMessage, known?: string) {
  const { signals, state } = readMessage(topic, payload, known);
  return { state, signals: signals.filter((signal) => !retained || (retained === 'flagged' && signal.mayBeRetained)) };
}

const isMeantFor = ({ action }: Button, { names, isPress }: Signal) =>
  action === undefined ? isPress : names.includes(action.toLowerCase());
