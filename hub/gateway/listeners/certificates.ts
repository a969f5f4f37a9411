import { X509Certificate } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import { AIPError, messageOf } from '../../../protocol/errors.ts';
import { within } from '../../base/settings/interfaces.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { resolvePath } from '../../base/settings/text-file.ts';
import { covers, type KeyPair, readCertificates, readKeyPair, writeKeyPair } from './key-pair.ts';

/** Names and addresses that no public site has. Whoever trusts the authority trusts it for no others but the owner's. */
const PRIVATE_DOMAINS = ['local', 'localhost', 'home.arpa', 'internal'];
const PRIVATE_RANGES = [
  '127.0.0.0/8',
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '169.254.0.0/16',
  '100.64.0.0/10',
];
const LIFE_DAYS = 90;
const RENEWAL_DAYS = 30;

interface CertificatesOptions {
  settings: Pick<Settings, 'data' | 'tls'>;
  clock: Clock;
  /** Tells this hub's authority from another's in a phone's list. */
  title: string;
  /** What the hub is called at this moment. */
  names(): string[];
}

export interface Certificate extends KeyPair {
  /** In PEM, if the hub has issued the certificate itself. */
  authority?: string;
  /** The authorities whose clients are let in, if clients need a certificate. */
  ca?: string;
}

/** The certificate to serve: the owner's as it is now on disk, or the hub's own, issued again whenever that is due. */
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
  const authority = await authorityIn(folder, options);
  const issuer = new X509Certificate(authority.cert);
  const names = options.names().filter((name) => mayVouch(issuer, name));
  const file = join(folder, 'server.pem');
  let server = readIfSound(file);
  if (!server || isDue(new X509Certificate(server.cert), issuer, names, clock.now())) {
    server = await (await import('./authority.ts')).issue(authority, names, { now: clock.now(), days: LIFE_DAYS });
    writeKeyPair(file, server);
  }
  return { ...server, authority: authority.cert };
}

export function ownersCertificate({ tls: { cert, key } }: Pick<Settings, 'tls'>): KeyPair | undefined {
  return cert === undefined ? undefined : readKeyPair(resolvePath(cert), key && resolvePath(key));
}

async function authorityIn(folder: string, { title, names }: CertificatesOptions): Promise<KeyPair> {
  const file = join(folder, 'authority.pem');
  if (!existsSync(file)) {
    // A name with no dot would be a whole top-level domain.
    const isOwnersDomain = (name: string) =>
      !isIP(name) && name.includes('.') && !domainsAbove(name).some((domain) => PRIVATE_DOMAINS.includes(domain));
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

/** The name itself, and each domain that it is in. */
const domainsAbove = (name: string) => name.split('.').map((_, index, labels) => labels.slice(index).join('.'));

/** One name outside the constraints would void the whole certificate. Node cannot parse them, so they are looked for. */
function mayVouch(authority: X509Certificate, name: string): boolean {
  if (isIP(name)) return within(PRIVATE_RANGES)(name);
  const asSubtree = ({ length }: string) => Buffer.from([0x30, length + 2, 0x82, length]);
  return domainsAbove(name).some((domain) =>
    authority.raw.includes(Buffer.concat([asSubtree(domain), Buffer.from(domain)])),
  );
}

function isDue(server: X509Certificate, authority: X509Certificate, names: string[], now: number): boolean {
  const isInTime = Date.parse(server.validFrom) <= now && now + RENEWAL_DAYS * DAY_MS < Date.parse(server.validTo);
  return !(isInTime && server.verify(authority.publicKey) && names.every((name) => covers(server, name)));
}

function readIfSound(file: string): KeyPair | undefined {
  try {
    return readKeyPair(file);
  } catch {
    return undefined;
  }
}
