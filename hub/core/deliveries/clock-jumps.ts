import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import type { Store } from '../../base/store/store.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { OnJump } from '../../base/time/steady-clock.ts';

/**
 * Gives what keeps the time left to everything that this process has dated, when the clock jumps. What an earlier one
 * dated is left alone: the clock was probably right then, and the jump is towards it.
 */
export async function movingDeadlines({ store, log }: { store: Store; log: Log }, startedAt: number): Promise<OnJump> {
  const { read } = store;
  const newest = await read
    .selectFrom('deliveries')
    .select(({ fn }) => fn.max('seq').as('seq'))
    .executeTakeFirst();
  const earlierTimers = await read.selectFrom('timers').select(['seq', 'due_at']).execute();
  let since = startedAt;

  return async ({ byMs, from }, follow) => {
    await store.write(async (tx) => {
      const owed = tx
        .selectFrom('deliveries')
        .select('stream_id')
        .where('seq', '>', newest?.seq ?? 0);
      for (const table of ['messages', 'questions', 'deliveries'] as const) {
        await tx
          .updateTable(table)
          .set((column) => ({ expires_at: column('expires_at', '+', byMs) }))
          .where((row) => (table === 'deliveries' ? row('seq', '>', newest?.seq ?? 0) : row('id', 'in', owed)))
          .execute();
      }
      // A reply is kept, and a repeat recognised, for some days after this. Moving it back could only shorten that.
      if (byMs > 0) {
        await tx
          .updateTable('invocations')
          .set((column) => ({ ended_at: column('ended_at', '+', byMs), accepted_at: column('accepted_at', '+', byMs) }))
          .where((row) => row.between('ended_at', since, from + MINUTE_MS))
          .execute();
      }
      // Alarms and reminders may have been set for a time of day, which stays what it was.
      for (const { seq, due_at } of await tx.selectFrom('timers').selectAll().where('kind', '=', 'timer').execute()) {
        if (earlierTimers.some((earlier) => earlier.seq === seq && earlier.due_at === due_at)) continue;
        await tx
          .updateTable('timers')
          .set({ due_at: due_at + byMs })
          .where('seq', '=', seq)
          .execute();
      }
      follow();
    });
    since += byMs;
    log.info({ bySeconds: Math.round(byMs / SECOND_MS) }, 'the clock has jumped');
  };
}
