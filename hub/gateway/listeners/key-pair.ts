// Reads and writes PEM files of certificates and keys, tolerating the variations that tools and editors produce.

import { createPrivateKey, X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { AIPError } from '../../../protocol/errors.ts';
import { readTextFile, writeFileAtomically } from '../../base/settings/text-file.ts';

/** Both fields are PEM. The first certificate belongs to the key, and any others are its chain. */
export interface KeyPair {
  cert: string;
  key: string;
}

const PEM_BLOCK = /-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \1-----/gs;
const CONVERSION_HINT =
  'It must be PEM text. `openssl x509 -inform der`, `openssl pkey` and `openssl pkcs12 -nodes` convert to that.';

const pemError = (message: string, hint?: string) => new AIPError('bad_request', message, { hint });

export function readCertificates(file: string): X509Certificate[] {
  const all = readPemBlocks(file, /^CERTIFICATE$/).map((pem) => parseOrThrow(file, () => new X509Certificate(pem)));
  if (all.length === 0) throw pemError(`${file} holds no whole certificate.`, CONVERSION_HINT);
  return all;
}

export function readKeyPair(certFile: string, keyFile = certFile): KeyPair {
  const chain = readCertificates(certFile);
  const [key] = readPemBlocks(keyFile, /PRIVATE KEY$/);
  if (!key) throw pemError(`${keyFile} holds no whole private key.`, 'Name the file that has it in "tls.key".');
  const privateKey = parseOrThrow(keyFile, () => createPrivateKey(key));
  const leaf = chain.find((certificate) => certificate.checkPrivateKey(privateKey));
  if (!leaf) throw pemError(`The key in ${keyFile} does not belong to a certificate in ${certFile}.`);
  return { key, cert: [leaf, ...chain.filter((other) => other !== leaf)].join('') };
}

/** Writes the certificate and the key to one file, so that a power cut cannot leave a mismatched pair. */
export function writeKeyPair(file: string, { cert, key }: KeyPair): void {
  writeFileAtomically(file, cert + key);
}

function readPemBlocks(file: string, wanted: RegExp): string[] {
  return [...readPemText(file).matchAll(PEM_BLOCK)].flatMap(([whole, label = '', body = '']) => {
    if (!wanted.test(label)) return [];
    if (/BEGIN ENCRYPTED|Proc-Type:/.test(whole)) {
      throw pemError(`The key in ${file} has a passphrase.`, 'Take it off with `openssl pkey -in OLD -out NEW`.');
    }
    return `-----BEGIN ${label}-----\n${body.replace(/\s+/g, '').replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
  });
}

function readPemText(file: string): string {
  try {
    return readTextFile(file);
  } catch (error) {
    // Only an encoding error has a hint. Such a file is most likely DER or PKCS #12, so the hint says how to convert
    // it.
    throw error instanceof AIPError && error.hint ? pemError(error.message, CONVERSION_HINT) : error;
  }
}

function parseOrThrow<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch {
    throw pemError(`${file} holds a certificate or key that is damaged.`);
  }
}

export const coversName = (certificate: X509Certificate, name: string) =>
  Boolean(isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name));
