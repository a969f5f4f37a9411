import { z } from 'zod';
import { tooManyBytes } from '../../protocol/bytes.ts';
import type { Clock } from '../../protocol/clock.ts';
import { decode, type Encoding, encode } from '../../protocol/codec.ts';
import { KIB, LIMITS } from '../../protocol/constants.ts';
import { AIPError, asAIPError } from '../../protocol/errors.ts';
import { type DeviceFrame, parseHubFrame } from '../../protocol/frames.ts';
import { parse } from '../../protocol/parse.ts';
import type { OpenLink, Pipe, PipeListener } from '../../protocol/pipe.ts';
import { randomText } from '../../protocol/random.ts';
import { type FrameVersion, unwrap, wrap } from './packets.ts';
import { FRAME_MS } from './playout.ts';
import { XiaozhiTools } from './tools.ts';
import { Turns } from './turns.ts';

const MAX_MESSAGE_BYTES = 64 * KIB;
const SPEAKER_RATE = 24_000;
/** How far ahead of playback the hub may send audio. This is only a rough bound: `Playout` does the exact pacing. */
const HUB_LEAD_MS = 1000;

const frameVersion = z.literal([1, 2, 3]);
const message = z.object({
  type: z.string(),
  version: frameVersion.optional(),
  features: z.object({ mcp: z.boolean().optional() }).optional(),
  state: z.string().optional(),
  mode: z.enum(['auto', 'manual', 'realtime']).optional(),
  payload: z.unknown().optional(),
});

/** The parts of the hub that one speaker's conversation uses. */
export interface XiaozhiHub {
  clock: Clock;
  /** Opens a link that is signed in as that speaker. */
  openLink: OpenLink;
  /** Makes the speaker's tools available to agents. Returns a function that withdraws them. */
  offerTools(tools: Pick<XiaozhiTools, 'list'>): () => void;
  onRefusal(reason: AIPError): void;
}

/**
 * Translates between one WebSocket of a xiaozhi speaker and a link. The socket labels text messages `json` and binary
 * messages `cbor`, although the binary ones hold Opus audio.
 */
export class Conversation implements PipeListener {
  readonly #socket: Pipe;
  readonly #hub: XiaozhiHub;
  readonly #sessionId = randomText(12);
  readonly #cleanups: (() => void)[] = [];
  #version: FrameVersion;
  /** Set once the device has sent `hello`. */
  #established?: { turns: Turns; tools: XiaozhiTools };
  #isClosed = false;

  /** @param version The request's `Protocol-Version` header. */
  constructor(socket: Pipe, hub: XiaozhiHub, version: unknown) {
    this.#socket = socket;
    this.#hub = hub;
    this.#version = frameVersion.safeParse(Number(version)).data ?? 1;
  }

  start(): this {
    const onHelloTimeout = () =>
      this.#established || this.#refuse(new AIPError('bad_frame', 'It sent no "hello" within 10 s.'));
    this.#cleanups.push(this.#hub.clock.after(LIMITS.handshakeMs, onHelloTimeout));
    return this;
  }

  async receive(payload: Uint8Array, encoding: Encoding): Promise<void> {
    if (this.#isClosed) return;
    try {
      if (payload.length > MAX_MESSAGE_BYTES) throw tooManyBytes('A message', MAX_MESSAGE_BYTES);
      if (encoding === 'json') return this.#handleMessage(parse(message, decode(payload, encoding)));
      const packet = unwrap(payload, this.#version);
      if (packet) await this.#established?.turns.receiveAudio(packet);
    } catch (error) {
      this.#refuse(asAIPError(error, 'bad_frame'));
    }
  }

  async expect(): Promise<void> {}

  closed(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    for (const cleanup of this.#cleanups) cleanup();
    this.#socket.close();
  }

  /** Ignores unknown message types, as the firmware does. */
  #handleMessage({ type, state, mode = 'auto', payload, version, features }: z.infer<typeof message>): void {
    if (type === 'hello') return this.#handleHello(version, features?.mcp);
    if (!this.#established) throw new AIPError('bad_frame', 'A xiaozhi starts with "hello".');
    const { turns, tools } = this.#established;
    if (type === 'listen' && state === 'start') turns.startListening(mode);
    if (type === 'listen' && state === 'stop') turns.stopListening();
    if (type === 'abort') turns.abort();
    if (type === 'mcp') tools.receive(payload);
  }

  #handleHello(version = this.#version, hasTools = false): void {
    const audio_params = { format: 'opus', sample_rate: SPEAKER_RATE, channels: 1, frame_duration: FRAME_MS };
    this.#sendJson({ type: 'hello', transport: 'websocket', audio_params });
    if (this.#established) return;
    const { clock, openLink, offerTools } = this.#hub;
    const { address, origin } = this.#socket;
    const toHub = (frame: DeviceFrame) => link.receive(encode(frame, 'cbor'), 'cbor');
    const tools = new XiaozhiTools({ clock, send: (payload) => this.#sendJson({ type: 'mcp', payload }) });
    const turns = new Turns({
      clock,
      toHub,
      toDevice: (fields) => this.#sendJson(fields),
      sendAudio: (packet) => this.#socket.send(wrap(packet, version), 'cbor', () => {}),
      closeSocket: () => this.closed(),
    });
    this.#version = version;
    this.#established = { turns, tools };
    const link = openLink({
      address,
      origin,
      send(payload, encoding, done) {
        const frame = parseHubFrame(decode(payload, encoding));
        if (frame) turns.handleHubFrame(frame);
        done();
      },
      close: () => queueMicrotask(() => this.closed()),
    });
    this.#cleanups.push(
      () => turns.close(),
      () => tools.close(),
      () => link.closed(),
    );
    if (hasTools) this.#cleanups.push(offerTools(tools));
    const audio = {
      format: 'opus',
      rate: SPEAKER_RATE,
      frameMs: FRAME_MS,
      bufferMs: HUB_LEAD_MS,
      captions: true,
    } as const;
    void toHub({ type: 'hello', v: 1, audio });
  }

  #sendJson(fields: object): void {
    this.#socket.send(encode({ ...fields, session_id: this.#sessionId }, 'json'), 'json', () => {});
  }

  #refuse(reason: AIPError): void {
    this.#hub.onRefusal(reason);
    this.closed();
  }
}
