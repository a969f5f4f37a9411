// Real Chromium, which can reach nothing but loopback.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
import { CHROMIUM, launchChromium } from '../chromium.ts';
import { describeWith } from './needs.ts';
import { scratch } from './scratch.ts';

export const PHONE = { width: 390, height: 780 };
export const DESKTOP = { width: 1280, height: 800 };
/** Text for detecting HTML injection. The test fails if a page renders any of it as markup. */
export const MARKUP = '<img src=x onerror=alert(1)><b>&amp;';

export const describeBrowser = (name, suite) =>
  describeWith(
    {
      probe: ['sh', '-c', `${CHROMIUM} --version && command -v certutil`],
      install: 'apt-get install chromium libnss3-tools',
    },
    name,
    suite,
  );

/**
 * Creates a home folder whose browser trusts a certificate authority, as a phone does once the certificate is
 * installed.
 */
function homeTrusting(authority) {
  const home = scratch();
  const store = join(home, '.pki/nssdb');
  mkdirSync(store, { recursive: true });
  execFileSync('certutil', ['-d', `sql:${store}`, '-N', '--empty-password']);
  if (authority)
    execFileSync('certutil', ['-d', `sql:${store}`, '-A', '-a', '-n', 'hub', '-t', 'C,,'], { input: authority });
  return home;
}

/** Opens a page in a new browser. A script error, a Content Security Policy violation or an `alert` fails the test. */
export async function newPage({ viewport = DESKTOP, microphone = '', authority = '', ...options } = {}) {
  const microphoneFlags = microphone ? [`--use-file-for-fake-audio-capture=${microphone}%noloop`] : [];
  const browser = await launchChromium(['--use-fake-device-for-media-stream', ...microphoneFlags], {
    ...process.env,
    HOME: homeTrusting(authority),
  });
  const context = await browser.newContext({
    viewport,
    permissions: ['microphone', 'notifications'],
    locale: 'en-GB',
    ...options,
  });
  const faults = [];
  context.setDefaultTimeout(30_000);
  context.on('weberror', (fault) => faults.push(fault.error().stack));
  context.on('dialog', (dialog) => faults.push(`alert(${dialog.message()})`));
  context.on(
    'console',
    (message) => /Content.Security.Policy|handler of a delivery/i.test(message.text()) && faults.push(message.text()),
  );
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  return context.newPage();
}

export const click = (within, name) => within.getByRole('button', { name, exact: true }).click();
export const follow = (within, name) => within.getByRole('link', { name }).first().click();
export const fill = (within, label, text) => within.getByLabel(label, { exact: true }).fill(text);
export const shows = (within, text) => within.getByText(text).filter({ visible: true }).first().waitFor();
export const loses = (within, text) => within.getByText(text).first().waitFor({ state: 'detached' });

/**
 * Checks the page for accessibility violations, overflow and injected markup, both narrow and dark and wide and light.
 * With `SCREENSHOTS=FOLDER`, saves screenshots.
 */
export async function inspect(page, name) {
  const own = page.viewportSize();
  await page.evaluate(axe.source);
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  for (const [viewport, colorScheme] of [
    [PHONE, 'dark'],
    [DESKTOP, 'light'],
  ]) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${viewport.width}.png`) });
    const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ['violations'] }));
    const findings = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`);
    const isTooWide = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
    expect.soft({ name, findings, isTooWide }).toEqual({ name, findings: [], isTooWide: false });
  }
  expect(await page.locator('body b, img[src=x]').count()).toBe(0);
  await page.setViewportSize(own);
}

export async function openDashboard(hub, screen = '') {
  const page = await newPage();
  await page.goto(
    `${hub.addresses.http}/admin/#invite=${(await hub.must('POST /devices/invites', { scopes: ['admin'] })).invite}`,
  );
  await page.waitForURL(/#\/\w/);
  if (screen) await page.goto(`${hub.addresses.http}/admin/#/${screen}`);
  return page;
}
