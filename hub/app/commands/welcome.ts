import { LINK_SECONDS, linkTo } from '../../../protocol/pages.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { isPlainOnLan } from '../../gateway/listeners/listeners.ts';
import type { Hub } from '../hub.ts';

/** Formats an `aip` command line that targets the hub whose data is in `folder`. */
export type FormatCommand = (args: string, folder: string) => string;

/** Returns the text printed at startup: the hub's addresses, and commands that can be pasted as they are. */
export async function formatWelcome(hub: Hub, settings: Settings, formatCommand: FormatCommand): Promise<string> {
  const { data } = settings;
  const lan = isPlainOnLan(settings);
  const { addresses, localName, publicUrl, entrance, authority } = hub.network();
  const { invite } = await hub.inviteOwner();
  const origins = entrance ? [hub.addresses.http, entrance] : [hub.addresses.http];
  const row = (label: string, ...values: (string | undefined)[]) =>
    values[0] ? [`  ${label.padEnd(14)}${values.join('  ')}`] : [];
  const [first = hub.addresses] = addresses;
  const withLocalName = (url?: string) => url?.replace(/\/\/[^:]+/, (host) => (localName ? `//${localName}` : host));
  const lanRows = lan ? addresses.flatMap(({ http, mqtt }) => row('Network', http, mqtt)) : [];
  const buttonCommand = formatCommand('sim button', data);
  return [
    'The hub is running.',
    '',
    ...row('This machine', hub.addresses.http, hub.addresses.mqtt),
    ...(lanRows.length > 0 ? lanRows : row('Network', describeMissingNetwork(settings))),
    ...row('With TLS', withLocalName(first.https), withLocalName(first.mqtts)),
    ...row(
      'Authority',
      authority && `${(lan ? first : hub.addresses).http}/ca.crt`,
      `SHA-256 ${authority?.slice(0, 23)}…`,
    ),
    ...row('Public', publicUrl),
    ...row('xiaozhi OTA', lan ? `${first.http}/xiaozhi/ota/` : undefined),
    `  Data          ${data}`,
    '',
    `Open the dashboard. The link works once, within ${LINK_SECONDS / 60} minutes; \`${formatCommand('open', data)}\` makes another.`,
    '',
    ...origins.map((origin) => `  ${linkTo('dashboard', origin, invite)}`),
    '',
    `Or, in another terminal${buttonCommand.startsWith('npx') ? ' in this folder' : ''}, pair a simulated button:`,
    '',
    `  ${buttonCommand}`,
    '',
    'Or ask something straight away:',
    '',
    `  ${formatCommand('invoke "What can you do?"', data)}`,
    '',
  ].join('\n');
}

function describeMissingNetwork(settings: Settings): string {
  if (!settings.lan) return 'off (start with --lan to let real devices in)';
  return isPlainOnLan(settings) ? 'none yet' : 'only with TLS and a client certificate';
}
