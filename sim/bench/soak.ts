// Presses for weeks of the hub's time, with links that keep dropping, and checks that memory and tables stop growing.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { table } from '../../clients/cli/output.ts';
import { DATABASE_FILE } from '../../hub/base/drivers/open.ts';
import { connectButton, enroll, pressRepeatedly } from './buttons.ts';
import { CROWD } from './contest.ts';
import { built, judge, MACHINE, megabytesOf, startHub } from './harness.ts';

const PRESSES = 200_000;
const STAGES = 4;
const PRESSES_PER_LINK = 20;
/** Tables that are expected to grow: conversations, their indexes and the hourly usage counts outlast the soak test. */
const CONTENT = /^(blocks|block_tags|passage|vectors|usage)/;
/** A table that retention bounds still varies with the rate of presses. An unbounded table would double. */
const GROWTH_TOLERANCE = 1.5;

const { folder, server, owner, stop } = await startHub({ program: (data) => [built('fast-clock-hub.js'), data] });
const buttons = await enroll(owner, CROWD, (number) => server.addresses[number % 2 === 0 ? 'mqtt' : 'ws']);

function rowsByTable(): Record<string, number> {
  const db = new Sqlite(join(folder, DATABASE_FILE), { readonly: true });
  const names = db.prepare<[], string>("select name from sqlite_schema where type = 'table'").pluck().all();
  const counts = names.map((name) => [name, db.prepare(`select count(*) from "${name}"`).pluck().get()]);
  db.close();
  return Object.fromEntries(counts);
}

/** Each link drops before its last `ack` is sent, so the next link starts with a stream that is still owed. */
async function pressAndReconnect(button: (typeof buttons)[number], presses: number): Promise<void> {
  for (let done = 0; done < presses; done += PRESSES_PER_LINK) {
    await pressRepeatedly(button.radio, PRESSES_PER_LINK);
    button.radio.cut();
    button.radio = await connectButton(button.url, button.identity);
  }
}

const stages: { presses: number; megabytes: number; rows: Record<string, number> }[] = [];
while (stages.length < STAGES) {
  await Promise.all(buttons.map((button) => pressAndReconnect(button, PRESSES / STAGES / CROWD)));
  stages.push({
    presses: ((stages.length + 1) * PRESSES) / STAGES,
    megabytes: megabytesOf(server),
    rows: rowsByTable(),
  });
}
await stop();

const [half, end] = [stages[STAGES / 2 - 1], stages[STAGES - 1]];
if (!half || !end) throw new Error('The soak has too few stages.');
const changing = Object.keys(end.rows).filter((name) => end.rows[name] !== half.rows[name] && !name.includes('terms'));
const figures = table(stages, {
  PRESSES: ({ presses }) => String(presses),
  MB: ({ megabytes }) => megabytes.toFixed(0),
  ...Object.fromEntries(changing.map((name) => [name, ({ rows }: typeof end) => String(rows[name])])),
});
console.log(
  `\nFour hours a second, a week's retention, a new link every ${PRESSES_PER_LINK} presses. ${MACHINE}.\n\n${figures}\n`,
);
const grows = (name: string) => (end.rows[name] ?? 0) > GROWTH_TOLERANCE * (half.rows[name] ?? 0) + CROWD;
const growing = changing.filter((name) => !CONTENT.test(name) && grows(name));
judge('Memory at the end', end.megabytes / half.megabytes, 'times that at half way', { atMost: 1.1 });
judge('Growing', growing.length, ['tables', ...growing].join(' '), { atMost: 0 });
