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
/** The playout does the exact pacing. This only keeps the hub from running far ahead of it. */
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

/** The hub, as the conversation of one speaker sees it. */
export interface XiaozhiHub {
  clock: Clock;
  /** Opens a link that is signed in as that speaker. */
  openLink: OpenLink;
  /** Returns the function that takes them back. */
  offerTools(tools: Pick<XiaozhiTools, 'list'>): () => void;
  onRefusal(reason: AIPError): void;
}

/** One WebSocket of a xiaozhi, translated to and from a link. Its text messages come as `json`, and binary ones as `cbor`. */
export class Conversation implements PipeListener {
  readonly #socket: Pipe;
  readonly #hub: XiaozhiHub;
  readonly #sessionId = randomText(12);
  readonly #undo: (() => void)[] = [];
  #version: FrameVersion;
  #greeted?: { turns: Turns; tools: XiaozhiTools };
  #isClosed = false;

  /** @param version Its `Protocol-Version` header. */
  constructor(socket: Pipe, hub: XiaozhiHub, version: unknown) {
    this.#socket = socket;
    this.#hub = hub;
    this.#version = frameVersion.safeParse(Number(version)).data ?? 1;
  }

  begin(): this {
    const tooLate = () => this.#greeted || this.#drop(new AIPError('bad_frame', 'It sent no "hello" within 10 s.'));
    this.#undo.push(this.#hub.clock.after(LIMITS.handshakeMs, tooLate));
    return this;
  }

  async receive(payload: Uint8Array, encoding: Encoding): Promise<void> {
    if (this.#isClosed) return;
    try {
      if (payload.length > MAX_MESSAGE_BYTES) throw tooManyBytes('A message', MAX_MESSAGE_BYTES);
      if (encoding === 'json') return this.#take(parse(message, decode(payload, encoding)));
      const packet = unwrap(payload, this.#version);
      if (packet) await this.#greeted?.turns.hear(packet);
    } catch (error) {
      this.#drop(asAIPError(error, 'bad_frame'));
    }
  }

  async expect(): Promise<void> {}

  closed(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    for (const step of this.#undo) step();
    this.#socket.close();
  }

  /** Like the firmware, it ignores types that it does not know. */
  #take({ type, state, mode = 'auto', payload, version, features }: z.infer<typeof message>): void {
    if (type === 'hello') return this.#greet(version, features?.mcp);
    if (!this.#greeted) throw new AIPError('bad_frame', 'A xiaozhi starts with "hello".');
    const { turns, tools } = this.#greeted;
    if (type === 'listen' && state === 'start') turns.startListening(mode);
    if (type === 'listen' && state === 'stop') turns.stopListening();
    if (type === 'abort') turns.abort();
    if (type === 'mcp') tools.receive(payload);
  }

  #greet(version = this.#version, hasTools = false): void {
    const audio_params = { format: 'opus', sample_rate: SPEAKER_RATE, channels: 1, frame_duration: FRAME_MS };
    this.#tell({ type: 'hello', transport: 'websocket', audio_params });
    if (this.#greeted) return;
    const { clock, openLink, offerTools } = this.#hub;
    const { address, origin } = this.#socket;
    const toHub = (frame: DeviceFrame) => link.receive(encode(frame, 'cbor'), 'cbor');
    const tools = new XiaozhiTools({ clock, send: (payload) => this.#tell({ type: 'mcp', payload }) });
    const turns = new Turns({
      clock,
      toHub,
      toDevice: (told) => this.#tell(told),
      sendAudio: (packet) => this.#socket.send(wrap(packet, version), 'cbor', () => {}),
      hangUp: () => this.closed(),
    });
    this.#version = version;
    this.#greeted = { turns, tools };
    const link = openLink({
      address,
      origin,
      send(payload, encoding, done) {
        const frame = parseHubFrame(decode(payload, encoding));
        if (frame) turns.take(frame);
        done();
      },
      close: () => queueMicrotask(() => this.closed()),
    });
    this.#undo.push(
      () => turns.close(),
      () => tools.close(),
      () => link.closed(),
    );
    if (hasTools) this.#undo.push(offerTools(tools));
    const audio = {
      format: 'opus',
      rate: SPEAKER_RATE,
      frameMs: FRAME_MS,
      bufferMs: HUB_LEAD_MS,
      captions: true,
    } as const;
    void toHub({ type: 'hello', v: 1, audio });
  }

  #tell(told: object): void {
    this.#socket.send(encode({ ...told, session_id: this.#sessionId }, 'json'), 'json', () => {});
  }

  #drop(reason: AIPError): void {
    this.#hub.onRefusal(reason);
    this.closed();
  }
}
