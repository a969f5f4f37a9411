import { LINK_SECONDS, linkTo } from '../../../protocol/pages.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { isPlainOnLan } from '../../gateway/listeners/listeners.ts';
import type { Hub } from '../hub.ts';

/** Spells an `aip` command for the hub whose data is in a folder. */
export type Spell = (words: string, folder: string) => string;

/** What a person sees when the hub has started: where it is, and commands that work as they are printed. */
export async function welcome(hub: Hub, settings: Settings, spell: Spell): Promise<string> {
  const { data } = settings;
  const lan = isPlainOnLan(settings);
  const { addresses, localName, publicUrl, entrance, authority } = hub.network();
  const { invite } = await hub.inviteOwner();
  const origins = entrance ? [hub.addresses.http, entrance] : [hub.addresses.http];
  const row = (label: string, ...values: (string | undefined)[]) =>
    values[0] ? [`  ${label.padEnd(14)}${values.join('  ')}`] : [];
  const [first = hub.addresses] = addresses;
  const named = (url?: string) => url?.replace(/\/\/[^:]+/, (host) => (localName ? `//${localName}` : host));
  const elsewhere = lan ? addresses.flatMap(({ http, mqtt }) => row('Network', http, mqtt)) : [];
  const button = spell('sim button', data);
  return [
    'The hub is running.',
    '',
    ...row('This machine', hub.addresses.http, hub.addresses.mqtt),
    ...(elsewhere.length > 0 ? elsewhere : row('Network', whyNoNetwork(settings))),
    ...row('With TLS', named(first.https), named(first.mqtts)),
    ...row(
      'Authority',
      authority && `${(lan ? first : hub.addresses).http}/ca.crt`,
      `SHA-256 ${authority?.slice(0, 23)}…`,
    ),
    ...row('Public', publicUrl),
    ...row('xiaozhi OTA', lan ? `${first.http}/xiaozhi/ota/` : undefined),
    `  Data          ${data}`,
    '',
    `Open the dashboard. The link works once, within ${LINK_SECONDS / 60} minutes; \`${spell('open', data)}\` makes another.`,
    '',
    ...origins.map((origin) => `  ${linkTo('dashboard', origin, invite)}`),
    '',
    `Or, in another terminal${button.startsWith('npx') ? ' in this folder' : ''}, pair a simulated button:`,
    '',
    `  ${button}`,
    '',
    'Or ask something straight away:',
    '',
    `  ${spell('invoke "What can you do?"', data)}`,
    '',
  ].join('\n');
}

function whyNoNetwork(settings: Settings): string {
  if (!settings.lan) return 'off (start with --lan to let real devices in)';
  return isPlainOnLan(settings) ? 'none yet' : 'only with TLS and a client certificate';
}
