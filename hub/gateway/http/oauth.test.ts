// @databases sqlite postgres

import * as oauth from 'openid-client';
import { expect, it } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { newKey } from '../../../sim/testing/peer.ts';

async function standardClient(hub, alg = 'ES256') {
  const options = { algorithm: 'oauth2', execute: [oauth.allowInsecureRequests] };
  const config = await oauth.discovery(new URL(hub.addresses.http), 'aip-device', undefined, oauth.None(), options);
  const DPoP = oauth.getDPoPHandle(config, await oauth.randomDPoPKeyPair(alg));
  const started = await oauth.initiateDeviceAuthorization(config, { name: 'Standard client' });
  const url = new URL('/v1/aip/invoke', hub.addresses.http);
  return {
    config,
    DPoP,
    userCode: started.user_code,
    poll: () => oauth.pollDeviceAuthorizationGrant(config, { ...started, interval: 0.01 }, undefined, { DPoP }),
    invoke: (token, handle = DPoP) =>
      oauth.fetchProtectedResource(config, token, url, 'POST', '{"prompt":"help"}', undefined, { DPoP: handle }),
  };
}

it.each(['ES256', 'Ed25519'])(
  'takes openid-client through the device grant, refresh and revocation with %s',
  async (alg) => {
    const hub = await testHub();
    const { config, DPoP, userCode, poll, invoke } = await standardClient(hub, alg);
    const polling = poll();
    await hub.must('POST /devices/approve', { userCode });
    const tokens = await polling;
    expect(tokens).toMatchObject({ token_type: 'dpop', expires_in: 600 });
    expect((await (await invoke(tokens.access_token)).json()).data).toMatchObject({
      session: 'sess_default',
      agent: 'assistant',
    });

    const thief = oauth.getDPoPHandle(config, await oauth.randomDPoPKeyPair());
    await expect(invoke(tokens.access_token, thief)).rejects.toMatchObject({ status: 401 });
    await expect(oauth.refreshTokenGrant(config, tokens.refresh_token, {}, { DPoP: thief })).rejects.toMatchObject({
      error: 'invalid_grant',
    });
    await expect(oauth.refreshTokenGrant(config, tokens.access_token, {}, { DPoP })).rejects.toMatchObject({
      error: 'invalid_grant',
    });
    for (const key of [tokens.access_token, tokens.refresh_token])
      expect((await hub.api('GET /me', undefined, { key })).status).toBe(401);

    hub.clock.advance(600_000);
    await expect(invoke(tokens.access_token)).rejects.toMatchObject({ status: 401 });
    const renewed = await oauth.refreshTokenGrant(config, tokens.refresh_token, {}, { DPoP });
    expect((await invoke(renewed.access_token)).status).toBe(200);

    await oauth.tokenRevocation(config, tokens.refresh_token);
    await expect(invoke(renewed.access_token)).rejects.toMatchObject({ status: 401 });
    await expect(oauth.refreshTokenGrant(config, tokens.refresh_token, {}, { DPoP })).rejects.toMatchObject({
      error: 'invalid_grant',
    });
  },
);

it('tells openid-client of a denial and of an expiry', async () => {
  const hub = await testHub();
  const [denied, ignored] = [await standardClient(hub), await standardClient(hub)];
  await hub.must('POST /devices/deny', { userCode: denied.userCode });
  await expect(denied.poll()).rejects.toMatchObject({ error: 'access_denied' });
  hub.clock.advance(600_000);
  await expect(ignored.poll()).rejects.toMatchObject({ error: 'expired_token' });
});

/** Posts a form with a proof, fetching the nonce first. */
async function post(hub, path, form, key?) {
  const htu = hub.addresses.http + path;
  const send = async (nonce) =>
    fetch(htu, {
      method: 'POST',
      body: new URLSearchParams({ client_id: 'aip-device', ...form }),
      headers: key && { dpop: await key.prove({ htm: 'POST', htu, nonce }) },
    });
  const first = await send(undefined);
  return (key ? await send(first.headers.get('dpop-nonce')) : first).json();
}

it('binds a device code to the first key that polls, gives its tokens once, and takes them on a link', async () => {
  const hub = await testHub();
  const [key, thief] = [await newKey(), await newKey()];
  const { device_code, user_code } = await post(hub, '/oauth/device_authorization', {});
  const poll = (signer) =>
    post(hub, '/oauth/token', { grant_type: 'urn:ietf:params:oauth:grant-type:device_code', device_code }, signer);
  expect([await poll(key), await poll(undefined)]).toMatchObject([
    { error: 'authorization_pending' },
    { error: 'invalid_dpop_proof' },
  ]);
  await hub.must('POST /devices/approve', { userCode: user_code });
  expect(await poll(thief)).toMatchObject({ error: 'invalid_grant' });
  const tokens = await poll(key);
  expect(await poll(key)).toMatchObject({ error: 'invalid_grant' });
  for (const token of [tokens.access_token, tokens.refresh_token]) {
    expect(await (await hub.greeted()).auth({ key, token })).toMatchObject({ type: 'ready' });
  }
});

it('refuses a proof that is replayed, even after a restart, or made for another request', async () => {
  const hub = await testHub();
  const { key, token } = await hub.device();
  const htu = `${hub.addresses.http}/v1/aip/me`;
  const send = (dpop) =>
    hub.api('GET /me?query=ignored', undefined, { headers: { authorization: `DPoP ${token}`, dpop } });
  const challenged = await send(await key.prove({ htm: 'GET', htu, token }));
  expect(challenged.headers.get('www-authenticate')).toContain('use_dpop_nonce');

  const claims = { htm: 'GET', htu, token, nonce: challenged.headers.get('dpop-nonce') };
  const proof = await key.prove(claims);
  expect((await Promise.all([send(proof), send(proof)])).map(({ status }) => status).sort()).toEqual([200, 401]);
  const unsigned = `${Buffer.from(JSON.stringify({ typ: 'dpop+jwt', alg: 'none', jwk: key.jwk })).toString('base64url')}.${proof.split('.')[1]}.`;
  for (const wrong of [
    unsigned,
    await key.prove({ ...claims, htm: 'POST' }),
    await key.prove({ ...claims, htu: `${htu}x` }),
  ]) {
    expect(await send(wrong)).toMatchObject({ status: 401, error: { code: 'bad_proof' } });
  }
  await hub.restart();
  expect((await send(proof)).status).toBe(401);
});
