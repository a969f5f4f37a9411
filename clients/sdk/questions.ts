import { AIPError } from '../../protocol/errors.ts';
import type { HubFrame, StreamEvent } from '../../protocol/frames.ts';
import type { QuestionOption } from '../../protocol/records/messages.ts';
import type { Link } from './link.ts';

export type Closing = Pick<HubFrame<'closed'>, 'status' | 'option'>;

/** A question that the hub puts to this device. */
export interface Question {
  id: string;
  kind: 'question';
  text: string;
  options: QuestionOption[];
  /** Aborts when the question should leave the display: it has closed, or the link is lost and it will come again. */
  signal: AbortSignal;
  /** Takes an option's id. Resolves with how the question closed, which may be by another device's answer. */
  answer(option: string): Promise<Closing>;
}

interface Answer {
  option: string;
  resolve(closing: Closing): void;
  reject(error: AIPError): void;
}

/** The questions on display, and the answers that the hub has not yet confirmed. */
export class OpenQuestions {
  readonly #shown = new Map<string, AbortController>();
  readonly #answers = new Map<string, Answer>();
  #link?: Link;

  /** Gives nothing for a question that has been answered already. */
  open(id: string, { output = '', options = [] }: StreamEvent<'complete'>): Question | undefined {
    if (this.#answers.has(id)) return undefined;
    const shown = new AbortController();
    this.#shown.set(id, shown);
    let answered: Promise<Closing> | undefined;
    const answer = (option: string) => {
      answered ??= this.#answer(id, option).finally(() => {
        answered = undefined;
      });
      return answered;
    };
    const labelled = options.map((option) => ({ id: option.id, label: option.label ?? option.id }));
    return { id, kind: 'question', text: output, options: labelled, signal: shown.signal, answer };
  }

  closed({ id, status, option }: HubFrame<'closed'>): void {
    this.#answers.get(id)?.resolve({ status, option });
    this.#answers.delete(id);
    this.#shown.get(id)?.abort();
    this.#shown.delete(id);
  }

  refused(id: string, error: AIPError): void {
    this.#answers.get(id)?.reject(error);
    this.#answers.delete(id);
  }

  /** Questions are forgotten with their link. Answers are sent again on the next. */
  moveTo(link: Link | undefined): void {
    this.#link = link;
    for (const shown of this.#shown.values()) shown.abort();
    this.#shown.clear();
    for (const [id, { option }] of this.#answers) link?.send({ type: 'answer', id, option });
  }

  giveUp(reason: AIPError): void {
    for (const id of this.#answers.keys()) this.refused(id, reason);
  }

  #answer(id: string, option: string): Promise<Closing> {
    if (this.#answers.has(id)) return Promise.reject(new AIPError('conflict', 'An answer is already on its way.'));
    return new Promise((resolve, reject) => {
      this.#answers.set(id, { option, resolve, reject });
      this.#link?.send({ type: 'answer', id, option });
    });
  }
}
