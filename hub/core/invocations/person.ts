import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { type QuestionOption, YES_OR_NO } from '../../../protocol/records/messages.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import { callerOf, requireCaller } from '../access/callers.ts';
import type { Questions } from '../deliveries/questions.ts';
import type { Recipients } from '../deliveries/recipients.ts';
import type { Admitted } from './admission.ts';
import type { InvocationRow } from './records.ts';

/** How long an agent's own question, such as a coding agent's request for permission, stays open. */
const QUESTION_MS = 10 * MINUTE_MS;
const MAX_ACTION_CHARS = 1000;

export interface PersonOptions {
  store: Store;
  clock: Clock;
  questions: Questions;
  recipients: Recipients;
  settings: Pick<Settings, 'invocations'>;
}

interface Asker {
  row: InvocationRow;
  request: Admitted;
  signal: AbortSignal;
}

/** The person behind an invocation, as far as the hub can reach them. */
export class Person {
  readonly #options: PersonOptions;
  readonly #run: Asker;

  constructor(run: Asker, options: PersonOptions) {
    this.#run = run;
    this.#options = options;
  }

  async ask(text: string, options: QuestionOption[], withinMs = QUESTION_MS): Promise<string | undefined> {
    return (await this.#put(() => `${this.#run.row.agent_id} asks: ${text}`, options, Math.min(withinMs, QUESTION_MS)))
      ?.option;
  }

  async confirm(action: string, warning = 'It cannot be undone.'): Promise<void> {
    const unseen = action.length - MAX_ACTION_CHARS;
    const shown =
      unseen > 0 ? `${action.slice(0, MAX_ACTION_CHARS).toWellFormed()}… and ${unseen} more characters` : action;
    const wording = (asker?: string) => `${asker ? `Let ${asker}` : 'Really'} ${shown}? ${warning}`;
    const question = await this.#put(wording, YES_OR_NO, this.#options.settings.invocations.confirmMs);
    if (question?.option === 'yes') return;
    if (question)
      throw new AIPError('denied', question.status === 'answered' ? 'The answer was no.' : 'Nobody said yes in time.');
    throw new AIPError('denied', `${warning} There is no device to confirm it on.`, {
      hint: 'The owner can name one, by adding "confirm" to its scopes with `aip devices grant`.',
    });
  }

  /** Gives nothing if there is nobody to ask. `wording` gets the caller's name if it is someone else who is asked. */
  async #put(wording: (asker?: string) => string, options: QuestionOption[], ms: number) {
    const { store, clock, questions, recipients } = this.#options;
    const { row, request, signal } = this.#run;
    const asked = await store.write(async (tx) => {
      const caller = callerOf(await requireCaller(tx, row.caller_id));
      const devices = await recipients.confirmersOf(tx, caller, request.onLink);
      if (devices.length === 0 || signal.aborted) return undefined;
      const text = wording(devices.includes(caller.id) ? undefined : caller.name);
      return questions.ask(tx, {
        askerId: caller.id,
        // The device knows only the request that it made.
        invocationId: request.lineage?.root ?? row.id,
        text,
        options,
        devices,
        expiresAt: clock.now() + ms,
      });
    });
    const outcome = asked && (await questions.outcome(asked.id, signal));
    if (outcome?.status === 'open') await questions.withdraw(outcome.id);
    signal.throwIfAborted();
    return outcome;
  }
}
