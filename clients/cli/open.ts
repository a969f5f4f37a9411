import { spawn } from 'node:child_process';
import type { Command } from 'commander';
import { renderUnicodeCompact } from 'uqr';
import { EVERYTHING } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { LINK_SECONDS, linkTo } from '../../protocol/pages.ts';
import type { GrantRequest } from '../../protocol/records/access.ts';
import type { AIPHub } from '../sdk/node.ts';
import { describeGrant, grantOf, withGrantFlags } from './flags.ts';
import { show } from './output.ts';
import { type Flags, targetOf, withHubAction } from './target.ts';

type OpenFlags = Flags<GrantRequest & { phone?: boolean; browser: boolean }>;

const SINGLE_USE_NOTE = `It works once, within ${LINK_SECONDS / 60} minutes.`;
/** Forces white on black whatever the terminal's theme, because the QR code's characters draw its light modules. */
const inFixedColours = (line: string) => `\x1b[97;40m${line}\x1b[0m`;

export function define(open: Command): void {
  withHubAction(
    withGrantFlags(
      open
        .description(
          'Opens the dashboard, by a link that works once. With --phone, shows a QR code that pairs a phone.',
        )
        .option('--no-browser', 'only print the link')
        .option('--phone', 'pair a phone; it gets every session and agent, unless the flags below say otherwise'),
    ),
    (hub, flags: OpenFlags) => (flags.phone ? invitePhone(hub, flags) : openDashboard(hub, flags)),
  );
}

async function openDashboard(hub: AIPHub, flags: OpenFlags): Promise<void> {
  if (Object.values(grantOf(flags)).some(Boolean)) {
    throw new AIPError(
      'bad_request',
      'A grant goes with --phone. The dashboard is the owner’s, and may do everything.',
    );
  }
  const { invite, expiresAt } = await hub.devices.invite({ scopes: ['admin'], expiresIn: LINK_SECONDS });
  const { entrance } = await hub.network();
  const target = targetOf(flags);
  const url = linkTo('dashboard', target.endpoint.origin, invite);
  const elsewhere = target.local && entrance && linkTo('dashboard', entrance, invite);
  show(flags, { url, elsewhere, expiresAt }, () => url);
  if (flags.json) return;
  console.error(elsewhere ? `${SINGLE_USE_NOTE} From another machine, use:\n${elsewhere}` : SINGLE_USE_NOTE);
  if (flags.browser && process.stdout.isTTY) launchBrowser(url);
}

async function invitePhone(hub: AIPHub, flags: OpenFlags): Promise<void> {
  const { entrance } = await hub.network();
  if (!entrance) {
    throw new AIPError('bad_request', 'No phone can reach this hub, as it is on no network.', {
      hint: 'Start it with --lan.',
    });
  }
  const { sessions = [EVERYTHING], agents = [EVERYTHING], scopes } = flags;
  const { invite, ...rest } = await hub.devices.invite({ sessions, agents, scopes, expiresIn: LINK_SECONDS });
  const url = linkTo('companion', entrance, invite);
  const code = renderUnicodeCompact(url, { border: 2 }).split('\n');
  const drawn = (process.stdout.isTTY ? code.map(inFixedColours) : code).join('\n');
  show(
    flags,
    { url, ...rest },
    () => `${drawn}\n\nScan it with the phone’s camera. ${SINGLE_USE_NOTE}\n${describeGrant(rest)}\n${url}`,
  );
}

/** Opens the URL in a browser if possible. Failure is ignored, because the link has already been printed. */
function launchBrowser(url: string): void {
  const { platform, env } = process;
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return;
  const launchers: Partial<Record<string, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command = 'xdg-open', ...args] = launchers[platform] ?? [];
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
