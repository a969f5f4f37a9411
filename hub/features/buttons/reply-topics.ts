import type { Button } from '../../../protocol/records/buttons.ts';
import type { Deliveries } from '../../core/deliveries/deliveries.ts';
import { endingText } from '../../core/deliveries/stream.ts';

interface ReplyTopicsOptions {
  deliveries: Deliveries;
  /** Resolves with whether a subscriber on the hub's broker, or the external broker, received the message. */
  publish(button: Button, topic: string, text: string): Promise<boolean>;
}

/**
 * Publishes the streams owed to buttons that have a reply topic, in order. A stream that nobody receives stays owed.
 */
export class ReplyTopics {
  readonly #options: ReplyTopicsOptions;
  readonly #progress = new Map<string, { position: number; lastFlush: Promise<void> }>();

  constructor(options: ReplyTopicsOptions) {
    this.#options = options;
  }

  flush(button: Button): Promise<void> {
    const { id, replyTopic } = button;
    if (replyTopic === undefined) return Promise.resolve();
    const { deliveries, publish } = this.#options;
    const progress = this.#progress.get(id) ?? { position: 0, lastFlush: Promise.resolve() };
    const flushed = progress.lastFlush.then(async () => {
      for (;;) {
        const owed = await deliveries.next(id, progress.position, ['invocation', 'message', 'question']);
        if (!owed) return;
        if (owed.stream && !(await publish(button, replyTopic, endingText(await owed.stream.ending())))) return;
        deliveries.acknowledge(id, owed.id);
        progress.position = owed.position;
      }
    });
    progress.lastFlush = flushed.catch(() => {});
    this.#progress.set(id, progress);
    return flushed;
  }
}
