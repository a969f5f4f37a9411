import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../protocol/constants.ts';
import { type Tally, USAGE_DAYS, type UsageReport } from '../../../protocol/records/usage.ts';
import { prepared } from '../../base/store/prepared.ts';
import type { Store } from '../../base/store/store.ts';
import type { Tables } from '../../base/store/tables.ts';
import type { Ending } from '../deliveries/stream.ts';
import type { Component } from '../lifecycle/component.ts';
import type { InvocationRow } from './records.ts';

type Row = Tables['usage'];

const MAX_REPORT_ROWS = 100;
const ZERO_COUNTS = { invocations: 0, failed: 0, input_tokens: 0, output_tokens: 0 };

/**
 * Counts invocations and tokens by the hour. The counts are stored once a minute, so that they add no write to a press.
 */
export class Usage implements Component {
  readonly #options: { store: Store; clock: Clock };
  readonly #unstored = new Map<string, Row>();
  #cancelFlush?: () => void;

  constructor(options: { store: Store; clock: Clock }) {
    this.#options = options;
  }

  count({ accepted_at, caller_id, agent_id, session_id }: InvocationRow, ending: Ending): void {
    const hour = accepted_at - (accepted_at % HOUR_MS);
    const key = `${hour} ${caller_id} ${agent_id} ${session_id}`;
    const row = this.#unstored.get(key) ?? { hour, caller_id, agent_id, session_id: session_id ?? '', ...ZERO_COUNTS };
    this.#unstored.set(key, row);
    row.invocations++;
    if (ending.type === 'complete') {
      row.input_tokens += ending.usage?.inputTokens ?? 0;
      row.output_tokens += ending.usage?.outputTokens ?? 0;
    } else if (ending.code !== 'cancelled') row.failed++;
    this.#cancelFlush ??= this.#options.clock.after(MINUTE_MS, () => this.flush());
  }

  stop(): void {
    this.flush();
  }

  flush(): void {
    this.#cancelFlush?.();
    this.#cancelFlush = undefined;
    for (const row of this.#unstored.values()) this.#options.store.writeInBackground((tx) => add(tx, row));
    this.#unstored.clear();
  }

  async report(days: number): Promise<UsageReport> {
    const { store, clock } = this.#options;
    this.flush();
    await store.write(async () => {});
    const recent = store.read
      .selectFrom('usage')
      .where('hour', '>', clock.now() - days * DAY_MS - HOUR_MS)
      .select(({ fn }) => [
        fn.sum<number>('invocations').as('invocations'),
        fn.sum<number>('failed').as('failed'),
        fn.sum<number>('input_tokens').as('inputTokens'),
        fn.sum<number>('output_tokens').as('outputTokens'),
      ]);
    const busiest = async (by: 'caller_id' | 'agent_id' | 'session_id', namedIn?: 'callers' | 'sessions') => {
      const grouped = recent.select(by).where(by, '!=', '').groupBy(by);
      const rows = await grouped.orderBy('invocations', 'desc').orderBy(by).limit(MAX_REPORT_ROWS).execute();
      const ids = rows.map((row) => row[by]);
      const named =
        namedIn && (await store.read.selectFrom(namedIn).select(['id', 'name']).where('id', 'in', ids).execute());
      return rows.map((row) => ({
        id: row[by],
        name: named?.find(({ id }) => id === row[by])?.name ?? row[by],
        ...tallyOf(row),
      }));
    };
    const hours = await recent.select('hour').groupBy('hour').orderBy('hour').execute();
    return {
      hours: hours.map((row) => ({ at: new Date(row.hour).toISOString(), ...tallyOf(row) })),
      devices: await busiest('caller_id', 'callers'),
      agents: await busiest('agent_id'),
      sessions: await busiest('session_id', 'sessions'),
    };
  }

  async sweep(): Promise<void> {
    const { store, clock } = this.#options;
    const cutoff = clock.now() - (USAGE_DAYS + 1) * DAY_MS;
    await store.write((tx) => tx.deleteFrom('usage').where('hour', '<', cutoff).execute());
  }
}

const tallyOf = ({ invocations, failed, inputTokens, outputTokens }: Tally) => ({
  invocations,
  failed,
  inputTokens,
  outputTokens,
});

const add = prepared((tx, row: Row) =>
  tx
    .insertInto('usage')
    .values(row)
    .onConflict((conflict) =>
      conflict.columns(['hour', 'caller_id', 'agent_id', 'session_id']).doUpdateSet((column) => ({
        invocations: column('usage.invocations', '+', row.invocations),
        failed: column('usage.failed', '+', row.failed),
        input_tokens: column('usage.input_tokens', '+', row.input_tokens),
        output_tokens: column('usage.output_tokens', '+', row.output_tokens),
      })),
    ),
);
