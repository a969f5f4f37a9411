import { signal } from '@preact/signals';
import { DAY_MS } from '../../../protocol/constants.ts';
import { asAIPError, type Failure } from '../../../protocol/errors.ts';
import { randomText } from '../../../protocol/random.ts';
import type { AIPHub, ReplyEvent, SpokenInput } from '../../sdk/index.ts';
import { keep, recallAll } from './local-storage.ts';

/** A message waits in plain sight and can be taken back, so it may be sent far later than a press may. */
const MAX_WAIT_MS = DAY_MS;

export interface Message {
  session: string;
  agent?: string;
  prompt?: string;
  voiceResponse?: boolean;
}

/** What is stored: enough to make the very same request again. */
interface Sending {
  id: string;
  at: number;
  message: Message;
  /** Of its audio, if it is spoken. */
  rate?: number;
  failure?: Failure;
}

/** A message and its reply, until the session's history has them. */
export interface Turn extends Sending {
  state: 'waiting' | 'answering' | 'over';
  reply: string;
  heard?: string;
  agent?: string;
  invocationId?: string;
  /** The tool that the agent is using. */
  tool?: string;
  hint?: string;
}

/** Each message is stored before it is sent, and sent under the same id until its whole reply has come. */
export class Outbox {
  readonly turns = signal<Turn[]>([]);
  readonly #hub: AIPHub;
  readonly #onEnd: (id: string, text: string) => void;
  readonly #stops = new Map<string, AbortController>();
  #lastAccepted: Promise<unknown> = Promise.resolve();

  constructor(hub: AIPHub, onEnd: (id: string, text: string) => void) {
    this.#hub = hub;
    this.#onEnd = onEnd;
  }

  /** Takes up what an earlier page left. Audio is not kept, but the hub needs none for a request that it has heard. */
  resume(): void {
    for (const sending of recallAll<Sending>('turn.')) this.#begin(sending, new Int16Array());
  }

  /** Returns its id. */
  send(message: Message, speech?: SpokenInput): string {
    const sending = { id: randomText(20), at: Date.now(), message, rate: speech?.rate };
    for (const { id } of this.turns.value.filter(isSpent)) this.remove(id);
    keep(`turn.${sending.id}`, sending);
    this.#begin(sending, speech?.audio ?? new Int16Array());
    return sending.id;
  }

  /** Stops the agents that are answering. */
  stop(): void {
    for (const { id, state } of this.turns.value) if (state === 'answering') this.#stops.get(id)?.abort();
  }

  /** One that has not been sent never will be. */
  remove(id: string): void {
    if (this.#find(id)?.state === 'waiting') this.#stops.get(id)?.abort();
    keep(`turn.${id}`, undefined);
    this.turns.value = this.turns.value.filter((turn) => turn.id !== id);
  }

  has(id: string): boolean {
    return this.#find(id) !== undefined;
  }

  #begin(sending: Sending, audio: SpokenInput['audio']): void {
    this.turns.value = [...this.turns.value, { ...sending, state: sending.failure ? 'over' : 'waiting', reply: '' }];
    if (!sending.failure) void this.#follow(sending, audio);
  }

  async #follow(sending: Sending, audio: SpokenInput['audio']): Promise<void> {
    const { id, at, message, rate } = sending;
    const stop = new AbortController();
    this.#stops.set(id, stop);
    const request = {
      ...message,
      id,
      listen: rate ? { rate, audio } : undefined,
      maxAgeMs: MAX_WAIT_MS,
      signal: stop.signal,
    };
    // Each waits for the hub to have the one before, so that they arrive in order.
    const accepted = this.#lastAccepted.then(() =>
      this.#hub.invoke({ ...request, ageMs: Math.max(0, Date.now() - at), stream: true }),
    );
    this.#lastAccepted = accepted.catch(() => {});
    try {
      for await (const event of await accepted) this.#change(id, (turn) => changeBy(event, turn));
      keep(`turn.${id}`, undefined);
    } catch (error) {
      const failure = asAIPError(error).toJSON();
      if (this.has(id)) keep(`turn.${id}`, { ...sending, failure });
      this.#change(id, () => ({ state: 'over', failure }));
    }
    this.#stops.delete(id);
    const turn = this.#find(id);
    if (turn) this.#onEnd(id, turn.failure?.message ?? turn.reply);
  }

  #find(id: string): Turn | undefined {
    return this.turns.value.find((turn) => turn.id === id);
  }

  #change(id: string, changeOf: (turn: Turn) => Partial<Turn>): void {
    this.turns.value = this.turns.value.map((turn) => (turn.id === id ? { ...turn, ...changeOf(turn) } : turn));
  }
}

/** Other failures stay until they are dismissed, as they hold words that the person may want again. */
const isSpent = ({ failure, message, heard }: Turn) =>
  failure && (failure.code === 'cancelled' || !(message.prompt ?? heard));

function changeBy(event: ReplyEvent, turn: Turn): Partial<Turn> {
  switch (event.type) {
    case 'start':
      return { state: 'answering', reply: '', agent: event.agent, invocationId: event.invocationId };
    case 'transcript':
      return { heard: event.content };
    case 'text_delta':
      return { reply: turn.reply + event.content, tool: undefined };
    case 'tool_call':
      return { tool: event.tool };
    case 'complete':
      return { state: 'over', tool: undefined, hint: event.hint };
    default:
      return {};
  }
}
