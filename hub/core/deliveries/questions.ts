import { EventEmitter, on } from 'node:events';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { randomId } from '../../../protocol/random.ts';
import type { QuestionOption, QuestionRecord } from '../../../protocol/records/messages.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { Alarm } from '../../base/time/alarm.ts';
import { findOption, optionMeant } from './answers.ts';
import type { Deliveries } from './deliveries.ts';
import {
  closeQuestion,
  cutShort,
  describeQuestion,
  openQuestionsOf,
  type QuestionRow,
  requireAsked,
  requireQuestion,
} from './question-records.ts';

interface QuestionsOptions {
  store: Store;
  clock: Clock;
  log: Log;
  deliveries: Deliveries;
  settings: Pick<Settings, 'invocations'>;
}

export interface Asking {
  askerId: string;
  invocationId?: string;
  text: string;
  options: QuestionOption[];
  devices: string[];
  expiresAt: number;
  /** Stands if nobody answers in time. */
  fallback?: string;
}

/** Questions to people. Each is owed to its devices until the first answer, or its expiry, closes it. */
export class Questions extends EventEmitter<{ closed: [question: QuestionRecord]; error: [reason: AIPError] }> {
  readonly #options: QuestionsOptions;
  readonly #alarm: Alarm;
  readonly #awaited = new Set<{ id: string }>();

  constructor(options: QuestionsOptions) {
    super();
    this.setMaxListeners(0);
    this.#options = options;
    this.#alarm = new Alarm({ ...options, ring: () => this.#expireDue() });
  }

  /** Closes those that are due, and those whose runs have ended without closing them. */
  async start(): Promise<void> {
    await this.#options.store.write((tx) => {
      const running = tx.selectFrom('invocations').select('id').where('ended_at', 'is', null);
      return cutShort(tx).where('invocation_id', 'is not', null).where('invocation_id', 'not in', running).execute();
    });
    await this.#alarm.ring();
  }

  stop(): void {
    this.#alarm.stop();
    // Those who wait for an outcome listen for this too.
    if (this.listenerCount('error') > 0) this.emit('error', new AIPError('unavailable', 'The hub is stopping.'));
  }

  async ask(tx: Database, { askerId, invocationId, text, options, devices, expiresAt, fallback }: Asking) {
    if (new Set(options.map(({ id }) => id)).size < options.length) {
      throw new AIPError('bad_request', '"options" must all have different ids.');
    }
    const row: QuestionRow = {
      id: randomId('ask'),
      asker_id: askerId,
      invocation_id: invocationId ?? null,
      status: 'open',
      text,
      options: JSON.stringify(options),
      devices: JSON.stringify(devices),
      option: fallback === undefined ? null : optionMeant(fallback, options),
      answered_by: null,
      expires_at: expiresAt,
    };
    await tx.insertInto('questions').values(row).execute();
    await this.#options.deliveries.post(tx, devices, { streamId: row.id, kind: 'question', expiresAt });
    this.#alarm.setFor(expiresAt);
    return describeQuestion(row);
  }

  /** Throws unless the device was asked. */
  async putTo(deviceId: string, id: string): Promise<QuestionRecord> {
    return describeQuestion(await requireAsked(this.#options.store.read, id, deviceId));
  }

  /** Resolves with the question if it was closed already. Otherwise it is closed now, and `closed` is emitted. */
  async answer(deviceId: string, id: string, words: string): Promise<QuestionRecord | undefined> {
    const { store, clock } = this.#options;
    const { question, wasOpen } = await store.write(async (tx) => {
      const row = await requireAsked(tx, id, deviceId);
      const asked = describeQuestion(row);
      if (row.status !== 'open') return { question: asked, wasOpen: false };
      if (row.expires_at <= clock.now())
        return { question: await closeQuestion(tx, row, { status: 'expired' }, clock.now()), wasOpen: true };
      const option = optionMeant(words, asked.options);
      return {
        question: await closeQuestion(tx, row, { status: 'answered', option, answered_by: deviceId }, clock.now()),
        wasOpen: true,
      };
    });
    if (!wasOpen) return question;
    this.emit('closed', question);
    return undefined;
  }

  /** For a button that cannot name a question: answers the newest with such an option, of those put to it or its devices. */
  async answerNewest(buttonId: string, devices: string[], words: string): Promise<void> {
    const { store, clock } = this.#options;
    const answered = await store.write(async (tx) => {
      for (const row of await openQuestionsOf(tx, [buttonId, ...devices], clock.now())) {
        const option = findOption(words, describeQuestion(row).options)?.id;
        if (option) return closeQuestion(tx, row, { status: 'answered', option, answered_by: buttonId }, clock.now());
      }
      throw new AIPError('not_found', `No open question of this button has the option "${words}".`);
    });
    this.emit('closed', answered);
  }

  /** Expires a question now, and without its default. */
  async withdraw(id: string): Promise<void> {
    await this.#options.store.write((tx) => cutShort(tx).where('id', '=', id).execute());
    await this.#alarm.ring();
  }

  async withdrawAllOf(tx: Database, askerId: string): Promise<void> {
    await cutShort(tx).where('asker_id', '=', askerId).execute();
    this.#alarm.setFor(0);
  }

  /** For runs that have gone with their process. One that is taken up again asks again. */
  async withdrawOfRun(tx: Database, invocationId: string): Promise<void> {
    await cutShort(tx).where('invocation_id', '=', invocationId).execute();
    this.#alarm.setFor(0);
  }

  /** For a question that another replica may have closed. */
  async noteClosed(id: string): Promise<void> {
    const question = describeQuestion(await requireQuestion(this.#options.store.read, id));
    if (question.status !== 'open') this.emit('closed', question);
  }

  async checkAwaited(): Promise<void> {
    for (const { id } of [...this.#awaited]) await this.noteClosed(id);
  }

  /** Resolves when the question closes, or with it still open once the signal aborts. */
  async outcome(id: string, signal: AbortSignal): Promise<QuestionRecord> {
    const closings = signal.aborted ? undefined : on(this, 'closed', { signal });
    const now = async () => describeQuestion(await requireQuestion(this.#options.store.read, id));
    const waiting = { id };
    this.#awaited.add(waiting);
    try {
      const question = await now();
      if (question.status !== 'open') return question;
      for await (const [closed] of closings ?? []) if (closed.id === id) return closed;
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      this.#awaited.delete(waiting);
      await closings?.return?.();
    }
    return now();
  }

  async sweep(): Promise<void> {
    const { store, clock, settings } = this.#options;
    const longAgo = clock.now() - settings.invocations.keepDays * DAY_MS;
    await store.write((tx) =>
      tx.deleteFrom('questions').where('status', '!=', 'open').where('expires_at', '<', longAgo).execute(),
    );
  }

  async #expireDue(): Promise<number | undefined> {
    const { store, clock } = this.#options;
    const { expired, next } = await store.write(async (tx) => {
      const open = tx.selectFrom('questions').selectAll().where('status', '=', 'open').orderBy('expires_at');
      const expired: QuestionRecord[] = [];
      for (const row of await open.where('expires_at', '<=', clock.now()).execute()) {
        expired.push(
          await closeQuestion(tx, row, { status: 'expired', expires_at: row.expires_at || clock.now() }, clock.now()),
        );
      }
      return { expired, next: await open.limit(1).executeTakeFirst() };
    });
    for (const question of expired) this.emit('closed', question);
    return next?.expires_at;
  }
}
