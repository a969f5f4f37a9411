// Activation routes and the WebSocket for stock xiaozhi speakers. They cannot sign proofs, so a secret that they send
// takes the place of a device key.

import type { IncomingMessage } from 'node:http';
import { Hono } from 'hono';
import {
  checkInReply,
  type Speaker,
  speakerOf,
  tokenOf,
  XIAOZHI_PATHS,
} from '../../../firmware-bridge/xiaozhi/activation.ts';
import type { Conversation } from '../../../firmware-bridge/xiaozhi/conversation.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { OpenLink } from '../../../protocol/pipe.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import type { Callers } from '../../core/access/callers.ts';
import { deviceWithKey } from '../../core/access/devices.ts';
import type { Pairing } from '../../core/access/pairing.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import { hashOf } from '../../core/access/secrets.ts';
import type { DeviceTools } from '../../core/agents/device-tools.ts';
import type { Feature } from '../../gateway/feature.ts';
import type { HttpContext, HttpEnv } from '../../gateway/http/context.ts';
import type { Links } from '../../gateway/links/links.ts';
import type { SocketHandler } from '../../gateway/links/websocket.ts';

/** No thumbprint of a real key contains a colon, so a speaker's token is valid on no other route. */
const thumbprintOf = ({ secret }: Speaker) => `xiaozhi:${hashOf(secret)}`;

interface XiaozhiOptions {
  store: Store;
  clock: Clock;
  callers: Callers;
  pairing: Pairing;
  refusals: Refusals;
  links: Links;
  deviceTools: DeviceTools;
  settings: Pick<Settings, 'timeZone'>;
}

type RouteOptions = Pick<XiaozhiOptions, 'pairing' | 'store' | 'clock' | 'settings' | 'refusals'>;
type SocketOptions = Pick<XiaozhiOptions, 'callers' | 'clock' | 'links' | 'deviceTools' | 'refusals'>;

export function xiaozhiFeature({
  store,
  clock,
  callers,
  pairing,
  refusals,
  links,
  deviceTools,
  settings,
}: XiaozhiOptions): Feature {
  return {
    routes: xiaozhiRoutes({ pairing, store, clock, settings, refusals }),
    sockets: { [XIAOZHI_PATHS.socket]: socketHandler({ callers, clock, links, deviceTools, refusals }) },
  };
}

/** The firmware follows no redirect, so each path is served with and without a trailing slash. */
function xiaozhiRoutes({ pairing, store, clock, settings, refusals }: RouteOptions): Hono<HttpEnv> {
  const withRefusalLog =
    (handle: (c: HttpContext, speaker: Speaker) => Promise<Response>) => async (c: HttpContext) => {
      try {
        return await handle(c, speakerOf(c.env.incoming.headers));
      } catch (error) {
        if (error instanceof AIPError) refusals.record({ address: c.var.sender }, error);
        throw error;
      }
    };
  const checkIn = withRefusalLog(async (c, speaker) => {
    const { origin, sender: address } = c.var;
    const pairingState = await pairing.request({
      name: speaker.name,
      kind: 'xiaozhi',
      thumbprint: thumbprintOf(speaker),
      address,
    });
    return c.json(checkInReply(pairingState, { origin, now: clock.now(), timeZone: settings.timeZone }));
  });
  const activate = withRefusalLog(async (c, speaker) => {
    const isApproved = (await deviceWithKey(store.read, thumbprintOf(speaker)))?.status === 'active';
    return c.json({}, isApproved ? 200 : 202);
  });
  const helpText = 'This is the OTA address for xiaozhi speakers. Enter it in the speaker’s set-up page.\n';
  const ota = [XIAOZHI_PATHS.ota, `${XIAOZHI_PATHS.ota}/`];
  return new Hono<HttpEnv>()
    .on('GET', ota, (c) => (c.req.header('device-id') ? checkIn(c) : c.text(helpText)))
    .on('POST', ota, checkIn)
    .on('POST', [XIAOZHI_PATHS.activate, `${XIAOZHI_PATHS.activate}/`], activate);
}

/** Authenticates a speaker's WebSocket upgrade, and returns the function that starts a conversation on the socket. */
function socketHandler({ callers, clock, links, deviceTools, refusals }: SocketOptions): SocketHandler {
  const conversations = new Map<string, Conversation>();

  return async ({ headers }: IncomingMessage): Promise<OpenLink> => {
    const { id, name } = await callers
      .byToken(tokenOf(headers), thumbprintOf(speakerOf(headers)))
      .catch(rethrowWithHint);
    const { Conversation } = await import('../../../firmware-bridge/xiaozhi/conversation.ts');
    return (socket) => {
      // The firmware abandons an idle socket without closing it, so close the speaker's previous conversation.
      conversations.get(id)?.closed();
      const conversation = new Conversation(
        socket,
        {
          clock,
          openLink: (pipe) => links.open(pipe, id),
          offerTools: (tools) => deviceTools.offer(id, tools),
          onRefusal: (reason) => refusals.record({ address: socket.address, device: id, name }, reason),
        },
        headers['protocol-version'],
      );
      conversations.set(id, conversation);
      return conversation.start();
    };
  };
}

function rethrowWithHint(error: unknown): never {
  if (!(error instanceof AIPError) || error.retry) throw error;
  const hint = 'Switch the speaker off and on: it fetches its token, or a code, only then.';
  if (error.code === 'revoked') throw new AIPError('revoked', 'The owner has revoked this speaker.', { hint });
  throw new AIPError('unauthorized', 'This xiaozhi has no token, or not its latest.', { hint });
}
