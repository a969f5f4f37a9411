import { hash as digest } from 'node:crypto';
import { randomText } from '../../../protocol/random.ts';

/** The prefix tells a person, or a secret scanner, what has leaked. */
const PREFIXES = {
  apiKey: 'aipk',
  deviceToken: 'aipd',
  accessToken: 'aipa',
  invite: 'aipi',
  deviceCode: 'aipc',
  ticket: 'aipt',
  code: 'aipo',
};

/** A secret to hand out once, and the hash that is stored in its place. */
export function newSecret(kind: keyof typeof PREFIXES): { secret: string; hash: string } {
  const secret = `${PREFIXES[kind]}_${randomText(40)}`;
  return { secret, hash: hashOf(secret) };
}

/** The secrets are long and random, so a fast hash is enough. */
export function hashOf(secret: string): string {
  return digest('sha256', secret, 'base64url');
}
