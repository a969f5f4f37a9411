import { signal } from '@preact/signals';
import { DAY_MS } from '../../../protocol/constants.ts';
import { asAIPError, type Failure } from '../../../protocol/errors.ts';
import { randomText } from '../../../protocol/random.ts';
import type { AIPHub, ReplyEvent, SpokenInput } from '../../sdk/index.ts';
import { loadAllStored, saveStored } from './local-storage.ts';

/** A waiting message is visible and can be withdrawn, so it may be sent much later than a button press may. */
const MAX_WAIT_MS = DAY_MS;

export interface Message {
  session: string;
  agent?: string;
  prompt?: string;
  voiceResponse?: boolean;
}

/** The record in localStorage, which holds enough to repeat the same request after a reload. */
interface StoredRequest {
  id: string;
  at: number;
  message: Message;
  /** The sample rate of the audio, for a spoken message. */
  rate?: number;
  failure?: Failure;
}

/** A message and its reply, held here until they appear in the session's history. */
export interface Turn extends StoredRequest {
  state: 'waiting' | 'answering' | 'ended';
  reply: string;
  transcript?: string;
  agent?: string;
  invocationId?: string;
  /** The tool that the agent is using. */
  tool?: string;
  hint?: string;
}

/** Stores each message before sending it, and resends it under the same id until the whole reply has arrived. */
export class Outbox {
  readonly turns = signal<Turn[]>([]);
  readonly #hub: AIPHub;
  readonly #onEnd: (id: string, text: string) => void;
  readonly #abortControllers = new Map<string, AbortController>();
  #lastAccepted: Promise<unknown> = Promise.resolve();

  constructor(hub: AIPHub, onEnd: (id: string, text: string) => void) {
    this.#hub = hub;
    this.#onEnd = onEnd;
  }

  /**
   * Resumes the messages stored before a reload. Audio is not stored, but the hub needs none for a request that it has
   * already transcribed.
   */
  resume(): void {
    for (const stored of loadAllStored<StoredRequest>('turn.')) this.#begin(stored, new Int16Array());
  }

  /** Returns the id of the new turn. */
  send(message: Message, speech?: SpokenInput): string {
    const stored = { id: randomText(20), at: Date.now(), message, rate: speech?.rate };
    for (const { id } of this.turns.value.filter(isDiscardable)) this.remove(id);
    saveStored(`turn.${stored.id}`, stored);
    this.#begin(stored, speech?.audio ?? new Int16Array());
    return stored.id;
  }

  /** Stops the agents that are answering. */
  stop(): void {
    for (const { id, state } of this.turns.value) if (state === 'answering') this.#abortControllers.get(id)?.abort();
  }

  /** Removes a turn. If its message is still waiting, the message is never sent. */
  remove(id: string): void {
    if (this.#find(id)?.state === 'waiting') this.#abortControllers.get(id)?.abort();
    saveStored(`turn.${id}`, undefined);
    this.turns.value = this.turns.value.filter((turn) => turn.id !== id);
  }

  has(id: string): boolean {
    return this.#find(id) !== undefined;
  }

  #begin(stored: StoredRequest, audio: SpokenInput['audio']): void {
    this.turns.value = [...this.turns.value, { ...stored, state: stored.failure ? 'ended' : 'waiting', reply: '' }];
    if (!stored.failure) void this.#sendAndReadReply(stored, audio);
  }

  async #sendAndReadReply(stored: StoredRequest, audio: SpokenInput['audio']): Promise<void> {
    const { id, at, message, rate } = stored;
    const stop = new AbortController();
    this.#abortControllers.set(id, stop);
    const request = {
      ...message,
      id,
      listen: rate ? { rate, audio } : undefined,
      maxAgeMs: MAX_WAIT_MS,
      signal: stop.signal,
    };
    // Each request waits until the hub has accepted the previous one, so that they arrive in order.
    const accepted = this.#lastAccepted.then(() =>
      this.#hub.invoke({ ...request, ageMs: Math.max(0, Date.now() - at), stream: true }),
    );
    this.#lastAccepted = accepted.catch(() => {});
    try {
      for await (const event of await accepted) this.#update(id, (turn) => updateForEvent(event, turn));
      saveStored(`turn.${id}`, undefined);
    } catch (error) {
      const failure = asAIPError(error).toJSON();
      if (this.has(id)) saveStored(`turn.${id}`, { ...stored, failure });
      this.#update(id, () => ({ state: 'ended', failure }));
    }
    this.#abortControllers.delete(id);
    const turn = this.#find(id);
    if (turn) this.#onEnd(id, turn.failure?.message ?? turn.reply);
  }

  #find(id: string): Turn | undefined {
    return this.turns.value.find((turn) => turn.id === id);
  }

  #update(id: string, getUpdate: (turn: Turn) => Partial<Turn>): void {
    this.turns.value = this.turns.value.map((turn) => (turn.id === id ? { ...turn, ...getUpdate(turn) } : turn));
  }
}

/**
 * True for a failed turn that was cancelled or has no text. Other failed turns stay until they are dismissed, because
 * the user may want to send their text again.
 */
const isDiscardable = ({ failure, message, transcript }: Turn) =>
  failure && (failure.code === 'cancelled' || !(message.prompt ?? transcript));

function updateForEvent(event: ReplyEvent, turn: Turn): Partial<Turn> {
  switch (event.type) {
    case 'start':
      return { state: 'answering', reply: '', agent: event.agent, invocationId: event.invocationId };
    case 'transcript':
      return { transcript: event.content };
    case 'text_delta':
      return { reply: turn.reply + event.content, tool: undefined };
    case 'tool_call':
      return { tool: event.tool };
    case 'complete':
      return { state: 'ended', tool: undefined, hint: event.hint };
    default:
      return {};
  }
}
