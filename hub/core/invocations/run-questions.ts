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
const QUESTION_TIMEOUT_MS = 10 * MINUTE_MS;
const MAX_ACTION_CHARS = 1000;

export interface RunQuestionsOptions {
  store: Store;
  clock: Clock;
  questions: Questions;
  recipients: Recipients;
  settings: Pick<Settings, 'invocations'>;
}

interface AskingRun {
  row: InvocationRow;
  request: Admitted;
  signal: AbortSignal;
}

/**
 * Sends a run's questions and confirmations to the person who made the request, or to the devices that may confirm for
 * them.
 */
export class RunQuestions {
  readonly #options: RunQuestionsOptions;
  readonly #run: AskingRun;

  constructor(run: AskingRun, options: RunQuestionsOptions) {
    this.#run = run;
    this.#options = options;
  }

  async ask(text: string, options: QuestionOption[], withinMs = QUESTION_TIMEOUT_MS): Promise<string | undefined> {
    return (
      await this.#askAndWait(
        () => `${this.#run.row.agent_id} asks: ${text}`,
        options,
        Math.min(withinMs, QUESTION_TIMEOUT_MS),
      )
    )?.option;
  }

  async confirm(action: string, warning = 'It cannot be undone.'): Promise<void> {
    const unseen = action.length - MAX_ACTION_CHARS;
    const shown =
      unseen > 0 ? `${action.slice(0, MAX_ACTION_CHARS).toWellFormed()}… and ${unseen} more characters` : action;
    const wording = (asker?: string) => `${asker ? `Let ${asker}` : 'Really'} ${shown}? ${warning}`;
    const question = await this.#askAndWait(wording, YES_OR_NO, this.#options.settings.invocations.confirmMs);
    if (question?.option === 'yes') return;
    if (question)
      throw new AIPError('denied', question.status === 'answered' ? 'The answer was no.' : 'Nobody said yes in time.');
    throw new AIPError('denied', `${warning} There is no device to confirm it on.`, {
      hint: 'The owner can name one, by adding "confirm" to its scopes with `aip devices grant`.',
    });
  }

  /**
   * Asks and waits for the outcome. Returns `undefined` if there is no device to ask. `wording` gets the caller's name
   * when other devices are asked in its place.
   */
  async #askAndWait(wording: (asker?: string) => string, options: QuestionOption[], ms: number) {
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
