import { type Browser, chromium } from 'playwright-core';

export const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';

/** The name `hub.internal` leads to loopback, and no other leads anywhere. */
export function launchChromium(args: string[] = [], env = process.env): Promise<Browser> {
  const names = '--host-resolver-rules=MAP hub.internal 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  return chromium.launch({ executablePath: CHROMIUM, args: [names, '--no-proxy-server', ...args], env });
}
