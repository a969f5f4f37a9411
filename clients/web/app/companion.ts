import { signal } from '@preact/signals';
import type { Failure } from '../../../protocol/errors.ts';
import type { PushMessage } from '../../../protocol/records/push.ts';
import type { AIPHub, Delivery, Question, SpokenInput } from '../../sdk/index.ts';
import { Live } from '../kit/hub-connection.ts';
import { noQuestions, showWhileOpen } from '../kit/question.tsx';
import { keep, keptSignal, recallAll } from './local-storage.ts';
import type { Loudspeaker } from './loudspeaker.ts';
import { mayNotify, notifyIfHidden, subscribeToPush, withdrawNotification } from './notifications.ts';
import { type Message, Outbox } from './outbox.ts';

/** Something that came unasked. It stays until it is dismissed, as the hub owes it no longer. */
export type Notice = Pick<Delivery, 'id' | 'kind' | 'text'> & { at: number };

/** A phone that is paired: what it has sent, what it has been told, and what its owner has chosen. */
export class Companion {
  readonly hub: AIPHub;
  readonly live: Live;
  readonly outbox: Outbox;
  readonly loudspeaker: Loudspeaker;
  readonly questions = noQuestions();
  readonly notices = signal(recallAll<Notice>('notice.'));
  /** A passing word of advice. */
  readonly advice = signal<Pick<Failure, 'message' | 'hint'> | undefined>(undefined);
  readonly choice = keptSignal<{ session?: string; agent?: string }>('choice', {});
  readonly draft = keptSignal('draft', '');
  readonly readsAloud = keptSignal('readsAloud', false);
  readonly notifies = keptSignal('notifies', false);

  constructor(hub: AIPHub, loudspeaker: Loudspeaker) {
    this.hub = hub;
    this.loudspeaker = loudspeaker;
    this.live = new Live(hub);
    this.outbox = new Outbox(hub, (id, text) => this.#notify({ id, kind: 'reply', text }));
  }

  /** Rejects if the hub turns the phone away for good. */
  run(): Promise<void> {
    const staying = this.live.stay((delivery) => this.#receive(delivery));
    this.outbox.resume();
    if (this.notifies.value && mayNotify()) subscribeToPush(this.hub).catch(() => {});
    return staying;
  }

  /** Returns its id. */
  send(message: Message, speech?: SpokenInput): string {
    const voiceResponse = speech !== undefined || this.readsAloud.value || undefined;
    const id = this.outbox.send({ ...message, voiceResponse }, speech);
    this.advice.value = undefined;
    if (!voiceResponse) return id;
    this.loudspeaker.wake();
    this.loudspeaker.expect(id);
    return id;
  }

  stop(): void {
    this.loudspeaker.stop();
    this.outbox.stop();
  }

  dismiss(id: string): void {
    keep(`notice.${id}`, undefined);
    this.notices.value = this.notices.value.filter((notice) => notice.id !== id);
    void withdrawNotification(id);
  }

  #notify(message: PushMessage): void {
    if (this.notifies.value) void notifyIfHidden(message);
  }

  #receive(delivery: Delivery | Question): void {
    const { id, kind } = delivery;
    if (this.outbox.has(id)) return;
    const text = (kind !== 'question' && delivery.error?.message) || delivery.text;
    this.#notify({ id, kind, text });
    if (kind === 'question') {
      delivery.signal.addEventListener('abort', () => this.live.state.value === 'online' && withdrawNotification(id));
      return showWhileOpen(this.questions, delivery);
    }
    if (delivery.error?.code === 'cancelled') return;
    const notice = { id, kind, text, at: Date.now() };
    keep(`notice.${id}`, notice);
    this.notices.value = [...this.notices.value.filter((each) => each.id !== id), notice];
  }
}
