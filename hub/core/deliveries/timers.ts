import type { Insertable, Selectable } from 'kysely';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database, Tables } from '../../base/store/tables.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { Alarm } from '../../base/time/alarm.ts';
import { callerOf, requireCaller } from '../access/callers.ts';
import { hasScope, mayUseSession } from '../access/grants.ts';
import type { Component } from '../lifecycle/component.ts';
import type { Deliveries } from './deliveries.ts';
import { postMessage, textMessage } from './messages.ts';
import { isPersonal, personalDevices, type Recipients } from './recipients.ts';

export type Timer = Selectable<Tables['timers']>;

interface TimersOptions {
  store: Store;
  clock: Clock;
  log: Log;
  deliveries: Deliveries;
  recipients: Recipients;
  settings: Pick<Settings, 'invocations'>;
}

/**
 * Timers, alarms and reminders. A due timer becomes a message in the same commit that deletes it, so it rings only
 * once.
 */
export class Timers implements Component {
  readonly #options: TimersOptions;
  readonly #alarm: Alarm;

  constructor(options: TimersOptions) {
    const { store, clock, log } = options;
    this.#options = options;
    this.#alarm = new Alarm({ clock, log, handleDue: () => store.write((tx) => this.#ringDue(tx)) });
  }

  /** Rings the timers that came due while the hub was down. */
  start(): Promise<void> {
    return this.#alarm.fire();
  }

  takeOver(): Promise<void> {
    return this.start();
  }

  async onRevoke(tx: Database, callerId: string): Promise<void> {
    await tx.deleteFrom('timers').where('caller_id', '=', callerId).execute();
  }

  async drain(): Promise<void> {
    this.#alarm.stop();
  }

  async set(tx: Database, timer: Insertable<Tables['timers']>): Promise<void> {
    await tx.insertInto('timers').values(timer).execute();
    this.#alarm.schedule(timer.due_at);
  }

  async #ringDue(tx: Database): Promise<number | undefined> {
    const { clock, deliveries, recipients, settings } = this.#options;
    const timers = tx.selectFrom('timers').selectAll().orderBy('due_at').orderBy('seq');
    for (const timer of await timers.where('due_at', '<=', clock.now()).execute()) {
      const expiresAt = timer.due_at + settings.invocations.keepDays * DAY_MS;
      await postMessage(tx, deliveries, {
        ...textMessage('timer', ringText(timer)),
        to: await devicesToRing(tx, timer, recipients),
        expiresAt,
      });
      await cancelTimers(tx, [timer]);
    }
    return (await timers.limit(1).executeTakeFirst())?.due_at;
  }
}

/**
 * A timer rings on the device that set it and, for a button, on the devices that get the button's replies. A timer set
 * by a program with the `announce` scope also rings on the personal devices that may use its session.
 */
async function devicesToRing(
  db: Database,
  { caller_id, session_id }: Timer,
  recipients: Recipients,
): Promise<string[]> {
  const setter = callerOf(await requireCaller(db, caller_id));
  const others = !isPersonal(setter) && hasScope(setter, 'announce') ? await personalDevices(db) : [];
  const devices = [setter, ...others.filter((device) => mayUseSession(device, session_id))];
  return [...devices.map(({ id }) => id), ...(await recipients.replyDevicesOf(db, caller_id))];
}

function ringText({ kind, label }: Timer): string {
  if (kind === 'reminder') return `Reminder: ${label.replace(/^(to|that|about|of) /i, '')}.`;
  return kind === 'timer' ? `Your ${label} timer is done.` : `This is your ${label} alarm.`;
}

/** The soonest first. */
export function timersIn(db: Database, sessionId: string): Promise<Timer[]> {
  return db
    .selectFrom('timers')
    .selectAll()
    .where('session_id', '=', sessionId)
    .orderBy('due_at')
    .orderBy('seq')
    .execute();
}

export async function cancelTimers(tx: Database, timers: Timer[]): Promise<void> {
  await tx
    .deleteFrom('timers')
    .where(
      'seq',
      'in',
      timers.map(({ seq }) => seq),
    )
    .execute();
}
