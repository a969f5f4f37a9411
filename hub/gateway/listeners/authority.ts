// The hub's own certificate authority. This module is loaded only when a certificate has to be issued.
import 'reflect-metadata';
import { createPrivateKey, KeyObject, randomBytes } from 'node:crypto';
import { isIP } from 'node:net';
import { AsnConvert } from '@peculiar/asn1-schema';
import {
  GeneralName,
  GeneralSubtree,
  GeneralSubtrees,
  id_ce_nameConstraints,
  NameConstraints,
} from '@peculiar/asn1-x509';
import * as x509 from '@peculiar/x509';
import { DAY_MS } from '../../../protocol/constants.ts';
import type { KeyPair } from './key-pair.ts';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
/** Fixed dates, so that a machine whose clock is not yet set still creates a valid authority. */
const AUTHORITY_VALIDITY = { notBefore: new Date('2020-01-01'), notAfter: new Date('2099-12-31') };
const { keyCertSign, cRLSign, digitalSignature } = x509.KeyUsageFlags;

/** Creates an authority that name constraints limit to these domains and address ranges (RFC 5280, 4.2.1.10). */
export async function createAuthority(title: string, domains: string[], ranges: string[]): Promise<KeyPair> {
  const keys = await newKeys();
  const bases = [...domains.map((dNSName) => ({ dNSName })), ...ranges.map((iPAddress) => ({ iPAddress }))];
  const permittedSubtrees = new GeneralSubtrees(
    bases.map((base) => new GeneralSubtree({ base: new GeneralName(base) })),
  );
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    ...AUTHORITY_VALIDITY,
    serialNumber: serialNumber(),
    name: [{ CN: [title] }],
    signingAlgorithm: ALGORITHM,
    keys,
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(keyCertSign | cRLSign, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      // Not critical, because mbedTLS refuses a certificate with a critical extension that it does not know.
      new x509.Extension(
        id_ce_nameConstraints,
        false,
        AsnConvert.serialize(new NameConstraints({ permittedSubtrees })),
      ),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });
  return toKeyPair(certificate, keys);
}

/** Issues a server's certificate for some host names and addresses. */
export async function issue(
  authority: KeyPair,
  names: string[],
  validity: { now: number; days: number },
): Promise<KeyPair> {
  const keys = await newKeys();
  const issuer = new x509.X509Certificate(authority.cert);
  const issuerKey = createPrivateKey(authority.key).export({ type: 'pkcs8', format: 'der' });
  const certificate = await x509.X509CertificateGenerator.create({
    serialNumber: serialNumber(),
    subject: [{ CN: ['AIP Device Hub'] }],
    issuer: issuer.subjectName,
    notBefore: new Date(validity.now - DAY_MS),
    notAfter: new Date(validity.now + validity.days * DAY_MS),
    signingAlgorithm: ALGORITHM,
    publicKey: keys.publicKey,
    signingKey: await crypto.subtle.importKey('pkcs8', new Uint8Array(issuerKey), ALGORITHM, false, ['sign']),
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(
        names.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value }) as const),
      ),
      await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey),
    ],
  });
  return toKeyPair(certificate, keys);
}

const newKeys = () => crypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
const serialNumber = () => `01${randomBytes(15).toString('hex')}`;

function toKeyPair(certificate: x509.X509Certificate, { privateKey }: CryptoKeyPair): KeyPair {
  const key = KeyObject.from(privateKey).export({ type: 'pkcs8', format: 'pem' });
  return { cert: `${certificate.toString('pem')}\n`, key: String(key) };
}
