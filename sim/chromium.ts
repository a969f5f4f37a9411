import { type Browser, chromium } from 'playwright-core';

export const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';

/** Launches Chromium with `hub.internal` resolving to loopback. No other host name resolves. */
export function launchChromium(args: string[] = [], env = process.env): Promise<Browser> {
  const names = '--host-resolver-rules=MAP hub.internal 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  return chromium.launch({ executablePath: CHROMIUM, args: [names, '--no-proxy-server', ...args], env });
}
