// Checks that devices can reach the hub and trust its certificate.

import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { DAY_MS } from '../../../protocol/constants.ts';
import { isRecord } from '../../../protocol/json.ts';
import type { Finding } from '../../../protocol/records/network.ts';
import { describeNetworkError } from '../../base/http-client/http-client.ts';
import { lanAddresses } from '../../base/settings/interfaces.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { CHECK_TIMEOUT_MS, fault, note, ok, runCheck, type Verdict } from '../../base/telemetry/findings.ts';
import type { Certificate } from '../../gateway/listeners/certificates.ts';
import { coversName } from '../../gateway/listeners/key-pair.ts';
import { listen } from '../../gateway/listeners/listen.ts';
import type { Addresses } from '../../gateway/listeners/listeners.ts';

const EXPIRY_WARNING_DAYS = 14;

/** Checks that a stopped hub would be able to open its ports. */
export async function checkFreePorts({ port, mqttPort, lan, tls }: Settings): Promise<Verdict> {
  const ports = [
    { port, name: 'HTTP', flag: '--port' },
    { port: mqttPort, name: 'MQTT', flag: '--mqtt-port' },
    { port: tls.port, name: 'HTTPS', flag: 'tls.port:' },
    { port: tls.mqttPort, name: 'MQTTS', flag: 'tls.mqttPort:' },
  ].flatMap(({ port, ...named }) => (port === undefined ? [] : { ...named, port, lan }));
  for (const listener of ports) {
    const server = createServer();
    await listen(server, listener);
    await once(server.close(), 'close');
  }
  return ok(`Free: ${ports.map(({ name, port }) => `${port} (${name})`).join(', ')}.`);
}

export async function checkOpenPorts({ ws, ...addresses }: Addresses): Promise<Verdict> {
  const urls = Object.values(addresses).map((address) => new URL(address));
  const portOf = ({ port, protocol }: URL) => Number(port || (protocol === 'https:' ? 443 : 80));
  for (const url of urls) {
    const socket = connect({ host: url.hostname, port: portOf(url), signal: AbortSignal.timeout(CHECK_TIMEOUT_MS) });
    await once(socket, 'connect').finally(() => socket.destroy());
  }
  return ok(
    `Open: ${urls.map((url) => `${portOf(url)} (${url.protocol.slice(0, -1).toUpperCase()})`).join(', ')}. A firewall must let devices reach these.`,
  );
}

export function checkAddress({ lan, publicUrl, mdns }: Settings, localName?: string): Verdict {
  if (!lan) {
    if (publicUrl) return ok('The hub listens on this machine only, behind its proxy.');
    return note(
      'The hub listens on this machine only.',
      'To let real devices in, start it with --lan, or set "lan: true".',
    );
  }
  const addresses = lanAddresses();
  if (addresses.length === 0) return fault('This machine is on no network.', 'Connect it. The hub needs no restart.');
  const addressMessage = `Devices reach it at ${[...addresses, ...(localName && mdns.enabled ? [localName] : [])].join(', ')}.`;
  return mdns.enabled
    ? ok(`${addressMessage} mDNS needs UDP port 5353.`)
    : note(`${addressMessage} mDNS is off.`, 'Give each device the address.');
}

/**
 * Fetches the hub's OAuth metadata through the reverse proxy. Its `issuer` is the origin that the hub saw in the
 * request, and must equal `publicUrl`, because devices name that origin in their proofs.
 */
export function checkProxy({ publicUrl }: Settings): Promise<Finding>[] {
  if (!publicUrl) return [];
  async function check(): Promise<Verdict> {
    const signal = AbortSignal.timeout(CHECK_TIMEOUT_MS);
    const response = await fetch(`${publicUrl}/.well-known/oauth-authorization-server`, {
      signal,
      redirect: 'manual',
    }).catch(describeNetworkError);
    if (typeof response === 'string')
      return fault(`${publicUrl} cannot be reached: ${response}.`, 'Check the proxy, and "publicUrl".');
    const metadata: unknown = await response.json().catch(() => undefined);
    if (!isRecord(metadata) || !metadata.issuer)
      return fault(
        `${publicUrl} answers ${response.status}, and not as a hub.`,
        'Check where the proxy sends requests.',
      );
    if (metadata.issuer === publicUrl) return ok(`${publicUrl} leads to a hub.`);
    return fault(
      `The proxy hides that the hub was asked for as ${publicUrl}, so devices' proofs will fail.`,
      'Have it pass on the Host header, or send X-Forwarded-For and add it to "trustedProxies".',
    );
  }
  return [runCheck('Proxy', check)];
}

/** @param names The names by which devices may address the hub. */
export function checkCertificate({ cert, authority }: Certificate, names: string[], now: number): Verdict {
  const certificate = new X509Certificate(cert);
  const until = new Date(certificate.validTo).toISOString().slice(0, 10);
  const daysLeft = (Date.parse(certificate.validTo) - now) / DAY_MS;
  const renewHint = 'Renew it. The hub takes up the new files within a minute.';
  if (daysLeft <= 0) return fault(`It expired on ${until}.`, renewHint);
  if (Date.parse(certificate.validFrom) > now) return fault('It is not yet valid.', "Check this machine's clock.");
  const missing = names.filter((name) => !coversName(certificate, name));
  if (!authority) {
    if (daysLeft < EXPIRY_WARNING_DAYS) return note(`It expires on ${until}.`, renewHint);
    const certificateNames = certificate.subjectAltName?.replace(/DNS:|IP Address:/g, '') ?? 'no name';
    if (missing.length < names.length) return ok(`Yours, for ${certificateNames}, until ${until}.`);
    return fault(`It is for ${certificateNames}, which the hub does not answer to.`, 'Add its name to "allowedHosts".');
  }
  const uncovered = missing.filter((name) => name.includes('.'));
  if (uncovered.length === 0)
    return ok('From the hub’s own authority, and renewed by itself. Devices get that at /ca.crt.');
  return note(
    `The hub’s authority may not vouch for ${uncovered.join(', ')}.`,
    'Use another name, or your own certificate. Or, for a host name, delete tls/ in the data folder, restart, and trust the new authority.',
  );
}
