// A push service and the browser behind it, written from RFC 8291 and RFC 8292.
import { createDecipheriv, createECDH, hkdfSync, randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { importJWK, jwtVerify } from 'jose';
import { serveHttp } from './model.ts';
import { until } from './scratch.ts';

const derive = (secret, salt, info, length) => Buffer.from(hkdfSync('sha256', secret, salt, info, length));

export async function pushService() {
  const [keys, auth] = [createECDH('prime256v1'), randomBytes(16)];
  const p256dh = keys.generateKeys();

  function decrypt(body) {
    const [salt, sender, sealed] = [body.subarray(0, 16), body.subarray(21, 86), body.subarray(86)];
    const secret = derive(
      keys.computeSecret(sender),
      auth,
      Buffer.concat([Buffer.from('WebPush: info\0'), p256dh, sender]),
      32,
    );
    const [key, nonce] = [
      derive(secret, salt, 'Content-Encoding: aes128gcm\0', 16),
      derive(secret, salt, 'Content-Encoding: nonce\0', 12),
    ];
    const cipher = createDecipheriv('aes-128-gcm', key, nonce).setAuthTag(sealed.subarray(-16));
    const padded = Buffer.concat([cipher.update(sealed.subarray(0, -16)), cipher.final()]);
    return JSON.parse(padded.subarray(0, padded.lastIndexOf(2)).toString());
  }

  async function senderOf(authorization) {
    const [, token, publicKey] = /^vapid t=(\S+), ?k=(\S+)$/.exec(authorization);
    const point = Buffer.from(publicKey, 'base64url');
    const [x, y] = [point.subarray(1, 33), point.subarray(33)].map((part) => part.toString('base64url'));
    await jwtVerify(token, await importJWK({ kty: 'EC', crv: 'P-256', x, y }, 'ES256'), { audience: origin });
    return publicKey;
  }

  const pushes = [];
  /** The HTTP statuses of the next responses. Once the list is empty, the service answers 201. */
  const statuses = [];
  const origin = await serveHttp(async (request, response) => {
    const body = await buffer(request);
    const push = { message: decrypt(body), sender: await senderOf(request.headers.authorization), bytes: body.length };
    response.writeHead(statuses.shift() ?? 201, { location: '/elsewhere' }).end();
    pushes.push(push);
  });
  const subscription = {
    endpoint: `${origin}/one`,
    keys: { p256dh: p256dh.toString('base64url'), auth: auth.toString('base64url') },
  };
  return { origin, subscription, pushes, statuses, push: (index = 0) => until(() => pushes[index]) };
}
