import { X509Certificate } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import { AIPError, messageOf } from '../../../protocol/errors.ts';
import { createAddressMatcher } from '../../base/settings/interfaces.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { resolvePath } from '../../base/settings/text-file.ts';
import { coversName, type KeyPair, readCertificates, readKeyPair, writeKeyPair } from './key-pair.ts';

/**
 * Names and addresses that no public site has. The hub's authority is constrained to these and the owner's own domains,
 * so trusting it does not let it impersonate other sites.
 */
const PRIVATE_DOMAINS = ['local', 'localhost', 'home.arpa', 'internal'];
const PRIVATE_RANGES = [
  '127.0.0.0/8',
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '169.254.0.0/16',
  '100.64.0.0/10',
];
const VALIDITY_DAYS = 90;
const RENEWAL_DAYS = 30;

interface CertificatesOptions {
  settings: Pick<Settings, 'data' | 'tls'>;
  clock: Clock;
  /** The authority's common name, which distinguishes it from other hubs' in a phone's trust store. */
  title: string;
  /** Returns the hub's current host names and addresses. */
  names(): string[];
}

export interface Certificate extends KeyPair {
  /** The authority's certificate in PEM, if the hub has issued the server certificate itself. */
  authority?: string;
  /** The authorities that client certificates must come from, if clients need one. */
  ca?: string;
}

/** Returns the certificate to serve: the owner's, read again from disk, or the hub's own, reissued when necessary. */
export async function currentCertificate(options: CertificatesOptions): Promise<Certificate> {
  const { clientCa } = options.settings.tls;
  return { ca: clientCa && readCertificates(resolvePath(clientCa)).join(''), ...(await serverCertificate(options)) };
}

async function serverCertificate(options: CertificatesOptions): Promise<Certificate> {
  const { settings, clock } = options;
  const owners = ownersCertificate(settings);
  if (owners) return owners;

  const folder = join(settings.data, 'tls');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const authority = await loadOrCreateAuthority(folder, options);
  const issuer = new X509Certificate(authority.cert);
  const names = options.names().filter((name) => isPermittedName(issuer, name));
  const file = join(folder, 'server.pem');
  let server = readIfValid(file);
  if (!server || needsRenewal(new X509Certificate(server.cert), issuer, names, clock.now())) {
    server = await (await import('./authority.ts')).issue(authority, names, { now: clock.now(), days: VALIDITY_DAYS });
    writeKeyPair(file, server);
  }
  return { ...server, authority: authority.cert };
}

export function ownersCertificate({ tls: { cert, key } }: Pick<Settings, 'tls'>): KeyPair | undefined {
  return cert === undefined ? undefined : readKeyPair(resolvePath(cert), key && resolvePath(key));
}

async function loadOrCreateAuthority(folder: string, { title, names }: CertificatesOptions): Promise<KeyPair> {
  const file = join(folder, 'authority.pem');
  if (!existsSync(file)) {
    // A name with no dot would be a whole top-level domain.
    const isOwnersDomain = (name: string) =>
      !isIP(name) && name.includes('.') && !domainSuffixes(name).some((domain) => PRIVATE_DOMAINS.includes(domain));
    const { createAuthority } = await import('./authority.ts');
    const domains = [...PRIVATE_DOMAINS, ...names().filter(isOwnersDomain)];
    writeKeyPair(file, await createAuthority(title, domains, PRIVATE_RANGES));
  }
  try {
    return readKeyPair(file);
  } catch (error) {
    throw new AIPError('bad_request', messageOf(error), {
      hint: 'Put a copy back. Or delete it: the hub then makes a new authority, which devices must trust anew.',
    });
  }
}

/** Returns the name and all its parent domains. */
const domainSuffixes = (name: string) => name.split('.').map((_, index, labels) => labels.slice(index).join('.'));

/**
 * Whether the authority's name constraints permit a name. One name outside them would void the whole certificate. Node
 * cannot parse the constraints, so this searches the DER bytes for a GeneralSubtree (0x30) with a dNSName (0x82).
 */
function isPermittedName(authority: X509Certificate, name: string): boolean {
  if (isIP(name)) return createAddressMatcher(PRIVATE_RANGES)(name);
  const asSubtree = ({ length }: string) => Buffer.from([0x30, length + 2, 0x82, length]);
  return domainSuffixes(name).some((domain) =>
    authority.raw.includes(Buffer.concat([asSubtree(domain), Buffer.from(domain)])),
  );
}

function needsRenewal(server: X509Certificate, authority: X509Certificate, names: string[], now: number): boolean {
  const isFresh = Date.parse(server.validFrom) <= now && now + RENEWAL_DAYS * DAY_MS < Date.parse(server.validTo);
  return !(isFresh && server.verify(authority.publicKey) && names.every((name) => coversName(server, name)));
}

function readIfValid(file: string): KeyPair | undefined {
  try {
    return readKeyPair(file);
  } catch {
    return undefined;
  }
}
