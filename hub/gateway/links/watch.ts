import { type Clock, pause } from '../../../protocol/clock.ts';
import type { Topic } from '../../../protocol/topics.ts';
import { type Caller, hasScope, isOwner, mayUseSession } from '../../core/access/grants.ts';
import type { FrameSender } from './frame-sender.ts';

/** However busy the hub is, a link hears of a topic no more often than this. */
const BREATH_MS = 200;
const OPEN_TO_ALL: Topic[] = ['agents', 'prompts', 'grant'];

function mayKnow(caller: Caller, topic: Topic): boolean {
  if (!topic.startsWith('session:')) return OPEN_TO_ALL.includes(topic) || isOwner(caller);
  return hasScope(caller, 'read') && mayUseSession(caller, topic.slice('session:'.length));
}

/** Tells a link what has changed within its caller's grant. */
export class Watch {
  readonly #options: { sender: FrameSender; clock: Clock };
  readonly #untold = new Set<Topic>();
  readonly #closed = new AbortController();
  #isTelling = false;

  constructor(options: { sender: FrameSender; clock: Clock }) {
    this.#options = options;
  }

  notice(topic: Topic, caller: Caller): void {
    if (!mayKnow(caller, topic)) return;
    this.#untold.add(topic);
    if (!this.#isTelling) void this.#tell();
  }

  close(): void {
    this.#closed.abort();
  }

  async #tell(): Promise<void> {
    const { sender, clock } = this.#options;
    this.#isTelling = true;
    // The other topics of this commit go out with this one.
    await Promise.resolve();
    while (sender.open && this.#untold.size > 0) {
      const topics = [...this.#untold];
      this.#untold.clear();
      const breath = pause(clock, BREATH_MS, this.#closed.signal);
      for (const topic of topics) await sender.send({ type: 'changed', topic });
      await breath;
    }
    this.#isTelling = false;
  }
}
