import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { coalesceWrites } from '../../../firmware-bridge/coalesce-writes.ts';
import { type Clock, every } from '../../../protocol/clock.ts';
import { KIB, LIMITS, LINK_PATH, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError, asAIPError, ERRORS } from '../../../protocol/errors.ts';
import type { OpenLink } from '../../../protocol/pipe.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Origins } from '../../core/access/origins.ts';
import type { Refusals } from '../../core/access/refusals.ts';

/**
 * Reading pauses while the link has more unprocessed bytes than this. Each frame counts as `MIN_FRAME_BYTES` or more.
 */
const BACKLOG_BYTES = 64 * KIB;
const MIN_FRAME_BYTES = KIB;
const CLOSE_WAIT_MS = SECOND_MS;

/** Checks a WebSocket upgrade request, and returns the function that opens a link for the connection. */
export type SocketHandler = (request: IncomingMessage) => OpenLink | Promise<OpenLink>;

interface WebSocketOptions {
  /** The endpoints, by URL path. */
  handlers: Map<string, SocketHandler>;
  origins: Origins;
  refusals: Refusals;
  clock: Clock;
  log: Log;
  heartbeatMs: number;
}

interface Peer {
  address: string;
  origin: string;
  tcp: Duplex;
}

/** Answers requests to open a WebSocket, and turns the connections into pipes. */
export function upgradeListener(options: WebSocketOptions) {
  // UTF-8 validation is off, so that bad UTF-8 gets an error frame like any other malformed input.
  const settings = {
    noServer: true,
    clientTracking: false,
    skipUTF8Validation: true,
    maxPayload: LIMITS.pipeBytes,
    closeTimeout: CLOSE_WAIT_MS,
  };
  const sockets = new WebSocketServer(settings);

  return async (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    const { origins, handlers, refusals, log } = options;
    const address = origins.senderOf(request);
    socket.on('error', () => socket.destroy());
    try {
      const origin = origins.check(request);
      const handler = handlers.get(request.url?.replace(/\/?(\?.*)?$/, '') ?? '');
      if (!handler) throw new AIPError('not_found', `Links are at ${LINK_PATH}.`);
      const openLink = await handler(request);
      sockets.handleUpgrade(request, socket, head, (webSocket) =>
        attachLink(webSocket, { address, origin, tcp: socket }, openLink, options),
      );
    } catch (thrown) {
      const error = toPublicError(thrown, log);
      refusals.record({ address }, error);
      refuseUpgrade(socket, error);
    }
  };
}

/** Wraps a WebSocket in a pipe, with heartbeats and read backpressure, and opens a link on it. */
function attachLink(
  socket: WebSocket,
  { tcp, ...peer }: Peer,
  openLink: OpenLink,
  { clock, refusals, heartbeatMs }: WebSocketOptions,
): void {
  const link = openLink({
    ...peer,
    send(payload, encoding, done) {
      coalesceWrites(tcp);
      socket.send(payload, { binary: encoding === 'cbor' }, done);
    },
    close() {
      socket.resume();
      socket.close();
    },
  });

  let isAlive = true;
  const stopHeartbeat = every(clock, heartbeatMs, () => {
    // A paused socket cannot receive pongs, so it is not terminated here. Its link has a stall timeout of its own.
    if (!isAlive && !socket.isPaused) return socket.terminate();
    isAlive = false;
    socket.ping();
  });
  socket.on('pong', () => {
    isAlive = true;
  });

  let backlog = 0;
  socket.on('message', async (payload: Buffer, isBinary) => {
    isAlive = true;
    const countedBytes = Math.max(payload.length, MIN_FRAME_BYTES);
    backlog += countedBytes;
    if (backlog > BACKLOG_BYTES) socket.pause();
    await link.receive(payload, isBinary ? 'cbor' : 'json');
    backlog -= countedBytes;
    if (socket.isPaused && backlog <= BACKLOG_BYTES) socket.resume();
  });
  socket.on('error', (error) => refusals.record(peer, asAIPError(error, 'bad_frame')));
  socket.on('close', () => {
    stopHeartbeat();
    link.closed();
  });
}

function refuseUpgrade(socket: Duplex, error: AIPError): void {
  const { status } = ERRORS[error.code];
  const body = JSON.stringify({ error });
  const head = [`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, 'Connection: close', 'Content-Type: application/json'];
  socket.end([...head, `Content-Length: ${Buffer.byteLength(body)}`, '', body].join('\r\n'), () => socket.destroy());
}
