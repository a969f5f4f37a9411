import { httpUrl, line } from '../../../protocol/fields.ts';
import { group } from './group.ts';

/** Requires HTTPS except on loopback, because anyone who can impersonate the provider can sign in as any user. */
const providerUrl = httpUrl.refine(
  (url) => /^https:|^http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(\/|$)/.test(url),
  'must be https://, unless it is on this machine',
);

export const isSafeProvider = (url: string) => providerUrl.safeParse(url).success;

export const oidcSettings = group({
  issuer: providerUrl.optional().describe('An OpenID provider whose tokens are accepted, exactly as its `iss`.'),
  audience: line(512).optional().describe('What the `aud` of such a token must include.'),
  jwksUrl: providerUrl.optional().describe('Where its keys are. Unset: where its discovery document says.'),
}).refine(({ issuer, audience }) => !issuer === !audience, 'needs both an "issuer" and an "audience"');
