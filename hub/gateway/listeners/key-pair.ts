// Certificates and keys in PEM files, as tools and people save them.

import { createPrivateKey, X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { AIPError } from '../../../protocol/errors.ts';
import { readTextFile, writeWhole } from '../../base/settings/text-file.ts';

/** Both in PEM. The first certificate is the key's own, and any others are its chain. */
export interface KeyPair {
  cert: string;
  key: string;
}

const BLOCK = /-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \1-----/gs;
const CONVERT =
  'It must be PEM text. `openssl x509 -inform der`, `openssl pkey` and `openssl pkcs12 -nodes` convert to that.';

const fault = (message: string, hint?: string) => new AIPError('bad_request', message, { hint });

export function readCertificates(file: string): X509Certificate[] {
  const all = blocksIn(file, /^CERTIFICATE$/).map((pem) => parsed(file, () => new X509Certificate(pem)));
  if (all.length === 0) throw fault(`${file} holds no whole certificate.`, CONVERT);
  return all;
}

export function readKeyPair(certFile: string, keyFile = certFile): KeyPair {
  const chain = readCertificates(certFile);
  const [key] = blocksIn(keyFile, /PRIVATE KEY$/);
  if (!key) throw fault(`${keyFile} holds no whole private key.`, 'Name the file that has it in "tls.key".');
  const secret = parsed(keyFile, () => createPrivateKey(key));
  const own = chain.find((certificate) => certificate.checkPrivateKey(secret));
  if (!own) throw fault(`The key in ${keyFile} does not belong to a certificate in ${certFile}.`);
  return { key, cert: [own, ...chain.filter((other) => other !== own)].join('') };
}

/** Both go into one file, so that a power cut cannot part them. */
export function writeKeyPair(file: string, { cert, key }: KeyPair): void {
  writeWhole(file, cert + key);
}

function blocksIn(file: string, wanted: RegExp): string[] {
  return [...textOf(file).matchAll(BLOCK)].flatMap(([whole, label = '', body = '']) => {
    if (!wanted.test(label)) return [];
    if (/BEGIN ENCRYPTED|Proc-Type:/.test(whole)) {
      throw fault(`The key in ${file} has a passphrase.`, 'Take it off with `openssl pkey -in OLD -out NEW`.');
    }
    return `-----BEGIN ${label}-----\n${body.replace(/\s+/g, '').replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
  });
}

function textOf(file: string): string {
  try {
    return readTextFile(file);
  } catch (error) {
    // Only a fault of the encoding has a hint, and here that is most likely DER or PKCS #12.
    throw error instanceof AIPError && error.hint ? fault(error.message, CONVERT) : error;
  }
}

function parsed<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch {
    throw fault(`${file} holds a certificate or key that is damaged.`);
  }
}

export const covers = (certificate: X509Certificate, name: string) =>
  Boolean(isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name));
