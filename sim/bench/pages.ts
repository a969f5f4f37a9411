// Measures whether a long session opens as fast as a short one, in the companion and in the dashboard.
import { EVERYTHING } from '../../protocol/constants.ts';
import { linkTo, PAGE_PATHS } from '../../protocol/pages.ts';
import { launchChromium } from '../chromium.ts';
import { median, startHub } from './harness.ts';

const SIZES = [100, 10_000] as const;
const ROUNDS = 15;
const AT_ONCE = 100;
const LIMIT = 1.25;

const { server, owner, stop } = await startHub();
const browser = await launchChromium();
const origin = server.addresses.http;

async function sessionOf(size: number): Promise<string> {
  const { id: sessionId } = await owner.sessions.create({ name: `${size} blocks` });
  const content = ['user', 'assistant'].map((role) => ({
    role,
    content: 'A line of **ordinary** length, as people say them.',
  }));
  for (let made = 0; made < size; made += AT_ONCE) {
    await Promise.all(
      Array.from({ length: AT_ONCE }, () => owner.blocks.create({ sessionId, type: 'conversation', content })),
    );
  }
  return sessionId;
}

try {
  const sessions = await Promise.all(SIZES.map(sessionOf));
  const page = await browser.newPage();
  await page.goto(linkTo('dashboard', origin, (await owner.devices.invite({ scopes: ['admin'] })).invite));
  await page.waitForURL(/#\/\w/);
  await page.goto(linkTo('companion', origin, (await owner.devices.invite({ sessions: [EVERYTHING] })).invite));
  await page.getByRole('button', { name: 'Pair' }).click();
  await page.getByLabel('Message').waitFor();

  /**
   * Milliseconds from navigation to the first block on the screen, by the page's own clock, with local storage cleared.
   */
  async function timeToOpen(session: string, path: string, block: string): Promise<number> {
    await page.goto(`${origin}/app/icon.svg`);
    await page.evaluate((chosen) => {
      localStorage.clear();
      localStorage.setItem('aip.choice', JSON.stringify({ session: chosen }));
    }, session);
    await page.goto(origin + path, { waitUntil: 'commit' });
    const shownAt = await page.waitForFunction(
      (selector) => document.querySelector(selector) && performance.now(),
      block,
    );
    return Number(await shownAt.jsonValue());
  }

  const openers = {
    companion: (session: string) => timeToOpen(session, PAGE_PATHS.companion, '.bubble'),
    dashboard: (session: string) => timeToOpen(session, `${PAGE_PATHS.dashboard}#/sessions/${session}`, '.rows > li'),
  };
  for (const [name, open] of Object.entries(openers)) {
    const times = sessions.map((): number[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, session] of sessions.entries()) times[index]?.push(await open(session));
    }
    const [short = 0, long = 0] = times.map(median);
    console.log(
      `The ${name} opens ${SIZES[0]} blocks in ${short.toFixed(0)} ms, and ${SIZES[1]} in ${(long / short).toFixed(2)} times that.`,
    );
    if (long / short > LIMIT) process.exitCode = 1;
  }
} finally {
  await browser.close();
  await stop();
}
