// Tracks spending for each agent. ANIP checks a single call against a token's budget, but keeps no running total.
import type { Clock } from '../../../protocol/clock.ts';
import type { AgentSettings, Budget } from '../../../protocol/records/agents.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Database } from '../../base/store/tables.ts';
import type { AgentHost, ConfiguredAgent } from '../../core/agents/agent-type.ts';

const MILLION = 1_000_000;

export interface Money {
  amount: number;
  currency: string;
}

/** Returns the current budget period: "2030-03-05", "2030-03", or "" for a budget that never resets. */
export function periodOf(budget: Budget | undefined, { clock, timeZone }: { clock: Clock; timeZone?: string }): string {
  const date = new Date(clock.now()).toLocaleDateString('sv-SE', { timeZone });
  return date.slice(0, { day: 10, month: 7, ever: 0 }[budget?.per ?? 'month']);
}

/** Returns the amounts that an agent has spent in a period, keyed by currency. */
export async function spentBy(db: Database, agent: string, period: string): Promise<Record<string, number>> {
  const ofAgent = db.selectFrom('spending').selectAll().where('agent_id', '=', agent);
  const rows = await ofAgent.where('period', '=', period).execute();
  return Object.fromEntries(rows.map(({ currency, millionths }) => [currency, millionths / MILLION]));
}

export async function describeSpending({ id, settings }: ConfiguredAgent<AgentSettings<'anip'>>, host: AgentHost) {
  return { spent: await spentBy(host.store.read, id, periodOf(settings.budget, host)) };
}

export async function remainingBudget(db: Database, agent: string, period: string, budget: Budget): Promise<number> {
  const spent = (await spentBy(db, agent, period))[budget.currency] ?? 0;
  return Math.max(0, Math.round((budget.amount - spent) * MILLION) / MILLION);
}

/** Adds to the period's total. A negative amount releases a reservation. */
export async function addSpending(
  tx: Database,
  agent: string,
  period: string,
  { amount, currency }: Money,
): Promise<void> {
  const before = (await spentBy(tx, agent, period))[currency] ?? 0;
  const total = { period, millionths: Math.max(0, Math.round((before + amount) * MILLION)) };
  await tx
    .insertInto('spending')
    .values({ agent_id: agent, currency, ...total })
    .onConflict((conflict) => conflict.columns(['agent_id', 'currency']).doUpdateSet(total))
    .execute();
  noteChange(tx, 'agents');
}
