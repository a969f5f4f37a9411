import { useState } from 'preact/hooks';
import type { Tally } from '../../../../protocol/records/usage.ts';
import type { UsageReport } from '../../../sdk/index.ts';
import { formatCount, formatNumber } from '../../kit/format.ts';
import { Options } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { Screen, Section } from '../layout.tsx';

const PERIODS = [1, 7, 30, 90].map((days) => ({
  id: String(days),
  name: days === 1 ? 'The last 24 hours' : `The last ${days} days`,
}));
const MEASURES: [string, keyof Tally][] = [
  ['Invocations', 'invocations'],
  ['Failed', 'failed'],
  ['Tokens in', 'inputTokens'],
  ['Tokens out', 'outputTokens'],
];

const sum = (tallies: Tally[], measure: keyof Tally) => tallies.reduce((total, tally) => total + tally[measure], 0);
const percentOf = (part: number, whole: number) => `${(100 * part) / Math.max(1, whole)}%`;

export function Usage() {
  const [days, setDays] = useState(7);
  const usage = useHub(() => hub.usage({ days }), { key: String(days), reloadOn: ['invocations'] });
  const period = (
    <select aria-label="Period" value={days} onChange={({ currentTarget }) => setDays(Number(currentTarget.value))}>
      <Options choices={PERIODS} />
    </select>
  );
  return (
    <Screen title="Usage" actions={period}>
      <Await loaded={usage}>
        {({ hours, devices, agents, sessions }) =>
          hours.length === 0 ? (
            <div class="card">
              <Empty title="Nothing was asked in this time" />
            </div>
          ) : (
            <>
              <dl class="totals">
                {MEASURES.map(([label, measure]) => (
                  <div key={measure} class="card">
                    <dt>{label}</dt>
                    <dd>{formatNumber(sum(hours, measure))}</dd>
                  </div>
                ))}
              </dl>
              <Chart bars={barsOf(hours, days)} />
              <div class="rankings">
                <Ranking title="By device" rows={devices} />
                <Ranking title="By agent" rows={agents} />
                <Ranking title="By session" rows={sessions} />
              </div>
            </>
          )
        }
      </Await>
    </Screen>
  );
}

type Bar = { label: string; invocations: number; failed: number };

/** Groups usage into hours or days in the browser's time zone. The period starts partway through the first bar. */
function barsOf(hours: UsageReport['hours'], days: number): Bar[] {
  const now = new Date();
  const count = days === 1 ? 24 : days;
  const startOf = (barsAgo: number) =>
    days === 1
      ? new Date(now.getFullYear(), now.getMonth(), now.getDate(), now.getHours() - barsAgo)
      : new Date(now.getFullYear(), now.getMonth(), now.getDate() - barsAgo);
  return Array.from({ length: count + 1 }, (_, index) => {
    const [from, to] = [startOf(count - index), startOf(count - index - 1)];
    const within = hours.filter(
      ({ at }) => (index === 0 || new Date(at) >= from) && (index === count || new Date(at) < to),
    );
    const label = from.toLocaleString([], days === 1 ? { hour: 'numeric' } : { day: 'numeric', month: 'short' });
    return { label, invocations: sum(within, 'invocations'), failed: sum(within, 'failed') };
  });
}

function Chart({ bars }: { bars: Bar[] }) {
  const highest = Math.max(...bars.map(({ invocations }) => invocations));
  const describe = ({ label, invocations, failed }: Bar) =>
    `${label}: ${formatCount(invocations, 'invocation')}, ${failed} failed`;
  return (
    <figure class="card stack tight">
      <figcaption class="row space-between muted">
        <span>Invocations, with failures in red</span>
        <span>At most {formatNumber(highest)}</span>
      </figcaption>
      <div
        class="chart"
        role="img"
        aria-label={bars
          .filter(({ invocations }) => invocations)
          .map(describe)
          .join('. ')}
      >
        {bars.map((bar) => (
          <div title={describe(bar)}>
            <span class="failed" style={{ height: percentOf(bar.failed, highest) }} />
            <span style={{ height: percentOf(bar.invocations - bar.failed, highest) }} />
          </div>
        ))}
      </div>
      <div class="row space-between muted">
        <span>{bars[0]?.label}</span>
        <span>{bars.at(-1)?.label}</span>
      </div>
    </figure>
  );
}

function Ranking({ title, rows }: { title: string; rows: UsageReport['devices'] }) {
  return (
    <Section title={title}>
      <ul class="card stack ranking">
        {rows.length === 0 && <li class="muted">None</li>}
        {rows.map(({ id, name, invocations }) => (
          <li key={id}>
            <bdi>{name}</bdi>
            <strong>{formatNumber(invocations)}</strong>
            <span class="meter" style={{ width: percentOf(invocations, rows[0]?.invocations ?? 1) }} />
          </li>
        ))}
      </ul>
    </Section>
  );
}
