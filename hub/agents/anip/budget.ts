// ANIP checks each call against a token's budget, and adds nothing up. The hub does.
import type { Clock } from '../../../protocol/clock.ts';
import type { Budget } from '../../../protocol/records/agents.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Database } from '../../base/store/tables.ts';

const MILLION = 1_000_000;

export interface Money {
  amount: number;
  currency: string;
}

/** "2030-03-05", "2030-03", or nothing for a budget that never begins again. */
export function periodOf(budget: Budget | undefined, { clock, timeZone }: { clock: Clock; timeZone?: string }): string {
  const date = new Date(clock.now()).toLocaleDateString('sv-SE', { timeZone });
  return date.slice(0, { day: 10, month: 7, ever: 0 }[budget?.per ?? 'month']);
}

/** By currency. */
export async function spentBy(db: Database, agent: string, period: string): Promise<Record<string, number>> {
  const own = db.selectFrom('spending').selectAll().where('agent_id', '=', agent);
  const rows = await own.where('period', '=', period).execute();
  return Object.fromEntries(rows.map(({ currency, millionths }) => [currency, millionths / MILLION]));
}

export async function leftOf(db: Database, agent: string, period: string, budget: Budget): Promise<number> {
  const spent = (await spentBy(db, agent, period))[budget.currency] ?? 0;
  return Math.max(0, Math.round((budget.amount - spent) * MILLION) / MILLION);
}

/** An amount below zero gives back what was set aside. */
export async function spend(tx: Database, agent: string, period: string, { amount, currency }: Money): Promise<void> {
  const before = (await spentBy(tx, agent, period))[currency] ?? 0;
  const total = { period, millionths: Math.max(0, Math.round((before + amount) * MILLION)) };
  await tx
    .insertInto('spending')
    .values({ agent_id: agent, currency, ...total })
    .onConflict((conflict) => conflict.columns(['agent_id', 'currency']).doUpdateSet(total))
    .execute();
  noteChange(tx, 'agents');
}
