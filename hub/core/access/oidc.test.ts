import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import Provider from 'oidc-provider';
import { expect, it } from 'vitest';
import { FakeClock } from '../../../sim/testing/clock.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { serveHttp } from '../../../sim/testing/model.ts';
import { settingsSchema } from '../../base/settings/schema.ts';

const AUDIENCE = 'https://hub.example.org';

/** Starts a real OpenID provider. The subject of each token is the id of the client that requested it. */
async function provider() {
  const server = createServer();
  const issuer = await serveHttp(server);
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const client = { client_secret: 'secret', grant_types: ['client_credentials'], response_types: [] };
  const oidc = new Provider(issuer, {
    clients: ['ann', 'bob'].map((client_id) => ({ client_id, ...client })),
    jwks: { keys: [{ ...(await exportJWK(privateKey)), kid: 'one' }] },
    ttl: { ClientCredentials: 600 },
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      resourceIndicators: {
        getResourceServerInfo: (_, audience) => ({ audience, scope: '', accessTokenFormat: 'jwt' }),
      },
    },
  });
  server.on('request', oidc.callback());
  async function tokenOf(subject, resource = AUDIENCE) {
    const headers = { authorization: `Basic ${btoa(`${subject}:secret`)}` };
    const body = new URLSearchParams({ grant_type: 'client_credentials', resource });
    return (await (await fetch(`${issuer}/token`, { method: 'POST', headers, body })).json()).access_token;
  }
  const signed = (claims) => new SignJWT(claims).setProtectedHeader({ alg: 'RS256', kid: 'one' }).sign(privateKey);
  return { issuer, server, tokenOf, signed };
}

async function rig() {
  const idp = await provider();
  const hub = await testHub({
    clock: new FakeClock(new Date().toISOString()),
    oidc: { issuer: idp.issuer, audience: AUDIENCE },
  });
  const ann = await hub.must('POST /keys/subjects', { subject: 'ann', role: 'member' });
  const as = async (key, route = 'GET /me', body?) => hub.api(route, body, { key: await key });
  return { idp, hub, ann, as };
}

it('lets in a subject that has a role, within that role, until it is revoked', async () => {
  const { idp, hub, ann, as } = await rig();
  const token = await idp.tokenOf('ann');
  expect((await as(token, 'POST /invoke', { agent: 'echo', prompt: 'hi' })).data.output).toBe('hi');
  expect((await as(token, 'GET /devices')).status).toBe(403);
  expect((await as(idp.tokenOf('bob'))).error).toMatchObject({
    code: 'forbidden',
    message: 'The subject "bob" has no role on this hub.',
  });
  const link = await hub.greeted();
  expect(await link.ask({ type: 'auth', apiKey: token })).toMatchObject({ type: 'ready', device: ann.id });

  await hub.must('POST /keys/subjects', { subject: 'ann', role: 'reader' });
  expect(await link.ask({ type: 'invoke', id: 'a', prompt: 'hi' })).toMatchObject({ code: 'forbidden' });
  expect(await hub.must('GET /keys')).toMatchObject([
    { id: 'key_owner' },
    { id: ann.id, subject: 'ann', scopes: ['read'] },
  ]);
  await hub.must(`POST /keys/${ann.id}/revoke`);
  await link.expectEnd('revoked');
  expect((await as(token)).error.code).toBe('revoked');
});

it('refuses a token for another audience, from another issuer, expired, unsigned or bound to a key', async () => {
  const { idp, hub, as } = await rig();
  const sound = { sub: 'ann', iss: idp.issuer, aud: AUDIENCE, exp: Math.floor(Date.now() / 1000) + 600 };
  expect((await as(idp.signed(sound))).status).toBe(200);
  for (const [token, words] of [
    [idp.tokenOf('ann', 'https://other.example.org'), 'wrong "aud"'],
    [(await provider()).tokenOf('ann'), 'not signed by'],
    [idp.signed({ ...sound, iss: 'https://other.example.org' }), 'wrong "iss"'],
    [idp.signed({ ...sound, exp: undefined }), 'wrong "exp"'],
    [idp.signed({ ...sound, cnf: { jkt: 'x' } }), 'bound to a key'],
    [new UnsecuredJWT(sound).encode(), 'not signed by'],
    [new SignJWT(sound).setProtectedHeader({ alg: 'HS256', kid: 'one' }).sign(new Uint8Array(32)), 'not signed by'],
  ]) {
    expect((await as(token)).error).toMatchObject({ code: 'unauthorized', message: expect.stringContaining(words) });
  }
  hub.clock.advance(20 * 60_000);
  expect((await as(idp.tokenOf('ann'))).error.message).toBe('The token has expired.');
});

it("gives another provider's subject of the same name nothing, and says when the provider is away", async () => {
  const { hub, as } = await rig();
  const other = await provider();
  const token = await other.tokenOf('ann');
  await hub.restart({ oidc: { issuer: other.issuer, audience: AUDIENCE } });
  expect((await as(token)).status).toBe(403);
  other.server.close().closeAllConnections();
  await hub.restart();
  expect((await as(token)).error).toMatchObject({ code: 'unavailable', retry: true });
  expect((await as(hub.ownerKey)).status).toBe(200);
});

it('needs an audience, and TLS to a provider elsewhere', () => {
  for (const oidc of [{ issuer: 'https://id.example.org' }, { issuer: 'http://id.example.org', audience: 'hub' }]) {
    expect(settingsSchema.safeParse({ oidc }).success).toBe(false);
  }
});
