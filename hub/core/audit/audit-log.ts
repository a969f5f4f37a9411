import type { AuditSource } from '../../../protocol/audit/verify.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import type { PublicKeys, Stretch } from '../../../protocol/records/audit.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { TOPIC_CHANGED } from '../../base/store/events.ts';
import type { Store } from '../../base/store/store.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Observer } from '../../base/telemetry/observer.ts';
import { Alarm } from '../../base/time/alarm.ts';
import type { Component } from '../lifecycle/component.ts';
import { addCheckpoint, dropOldest, lastExpiredEntry, logPageAfter } from './checkpoints.ts';
import { audit, HUB_ACTOR, lastEntrySeq } from './entries.ts';
import { currentKey, publicKeys, replaceKey } from './keys.ts';

interface AuditLogOptions {
  store: Store;
  clock: Clock;
  log: Log;
  hubId: string;
  observer: Observer;
  settings: Pick<Settings, 'audit'>;
}

/** Signs checkpoints over new audit entries, rotates the signing key, and deletes entries that are past retention. */
export class AuditLog implements AuditSource, Component {
  readonly #options: AuditLogOptions;
  readonly #alarm: Alarm;

  constructor(options: AuditLogOptions) {
    const { store, clock, log, settings } = options;
    this.#options = options;
    this.#alarm = new Alarm({ clock, log, handleDue: () => this.sign().then(() => undefined) });
    store.events.subscribeExclusively(TOPIC_CHANGED, ({ topic }) => {
      if (topic === 'audit') this.#alarm.schedule(clock.now() + settings.audit.checkpointMs);
    });
  }

  /** Creates a signing key if there is none, and starts signing any entries that a crash left unsigned. */
  async start(): Promise<void> {
    const { store, clock } = this.#options;
    await store.write((tx) => currentKey(tx, clock.now()));
    void this.#alarm.fire();
  }

  takeOver(): Promise<void> {
    return this.start();
  }

  async stop(): Promise<void> {
    this.#alarm.stop();
    await this.#alarm.fire();
  }

  /** Resolves once every entry written before this call is covered by a signed checkpoint. */
  async sign(): Promise<void> {
    const { store, clock, hubId, observer } = this.#options;
    for (const target = await lastEntrySeq(store.read); ; ) {
      const claims = await store.write((tx) => addCheckpoint(tx, hubId, clock.now()));
      if (claims) observer.checkpointSigned(claims);
      if (!claims || claims.last >= target) return;
    }
  }

  keys(): Promise<PublicKeys> {
    return publicKeys(this.#options.store.read);
  }

  /**
   * Returns one page of the log. It reads in a write transaction, so that no checkpoint is added or deleted meanwhile.
   */
  async stretch(after?: number): Promise<Stretch> {
    if (after === undefined) await this.sign();
    return this.#options.store.write((tx) => logPageAfter(tx, after));
  }

  rotate(actor: string): Promise<{ retired: string; kid: string }> {
    const { store, clock } = this.#options;
    return store.write(async (tx) => {
      const keys = await replaceKey(tx, clock.now());
      await audit(tx, { at: clock.now(), kind: 'audit.rotated', actor, subject: keys.kid, details: keys });
      return keys;
    });
  }

  async sweep(): Promise<void> {
    const { store, clock, settings } = this.#options;
    const { keepDays, maxEntries, keyDays } = settings.audit;
    const [at, { read }] = [clock.now(), store];
    if ((await store.write((tx) => currentKey(tx, at))).created_at < at - keyDays * DAY_MS)
      await this.rotate(HUB_ACTOR);

    const cutoff = at - keepDays * DAY_MS;
    const through = await lastExpiredEntry(read, { time: cutoff, position: (await lastEntrySeq(read)) - maxEntries });
    if (through > 0) {
      // Record and sign the trim before deleting, so that the verifier can distinguish it from tampering.
      const notice = { at, kind: 'audit.trimmed', actor: HUB_ACTOR, subject: HUB_ACTOR, details: { through } } as const;
      await store.write((tx) => audit(tx, notice));
      await this.sign();
      while (await store.write((tx) => dropOldest(tx, through)));
    }
    await store.write(async (tx) => {
      const oldest = await tx.selectFrom('checkpoints').select('at').orderBy('last').limit(1).executeTakeFirst();
      await tx
        .deleteFrom('audit_keys')
        .where('retired_at', '<', Math.min(cutoff, oldest?.at ?? at))
        .execute();
    });
  }
}
