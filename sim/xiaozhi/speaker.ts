// Simulates the WebSocket conversation of xiaozhi-esp32 2.4. It shares no code with the hub's side, and records in
// `faults` anything that the firmware would lose.
import { EventEmitter, once } from 'node:events';
import { createDecoder, createEncoder } from 'libopus-wasm';
import { WebSocket } from 'ws';
import { type Clock, every } from '../../protocol/clock.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import { type Board, headersOf, type SocketSettings } from './boot.ts';
import { answerRpc } from './tools.ts';

const FRAME_MS = 60;
const FRAME_SAMPLES = 960;
const QUEUE_PACKETS = 40;
/** The delay of a state change, which the firmware carries out in another task. */
const TASK_MS = 30;
export const PLAYBACK_RATE = 24_000;

export type Mode = 'auto' | 'manual' | 'realtime';
type State = 'idle' | 'listening' | 'speaking';

interface SpeakerOptions {
  board: Board;
  settings: SocketSettings;
  clock: Clock;
  mode: Mode;
}

export class SimulatedXiaozhi extends EventEmitter<{
  shown: [role: string, text: string];
  state: [State];
  tool: [name: string, input: unknown];
}> {
  state: State = 'idle';
  /** The Opus packets that the device has played, decoded to samples. */
  readonly played: Int16Array[] = [];
  /** What the hub did that the firmware would have crashed on, dropped or cut off. */
  readonly faults: string[] = [];
  readonly #options: SpeakerOptions;
  #socket?: WebSocket;
  #sessionId = '';
  #frameMs = FRAME_MS;
  #queue: Int16Array[] = [];
  #speech: Int16Array = new Int16Array();
  #isSending = false;
  #hasAborted = false;
  #encode = (_samples: Int16Array): Uint8Array => new Uint8Array();

  constructor(options: SpeakerOptions) {
    super();
    this.#options = options;
  }

  get isConnected(): boolean {
    return this.#socket !== undefined;
  }

  /** Whether all the samples given to `say` have been sent. */
  get hasSaidAll(): boolean {
    return this.#speech.length === 0;
  }

  /** Sets the speech to send once the device is listening, as samples at 16 kHz. */
  say(samples: Int16Array): void {
    this.#speech = samples;
  }

  /** Simulates the wake word or, in manual mode, pressing the button. */
  async wake(): Promise<void> {
    if (!this.#socket) await this.#connect();
    if (this.state === 'speaking') this.interrupt();
    if (this.state === 'idle' && this.#options.mode !== 'manual') {
      for (const level of [9000, -9000, 9000, 0, 0]) this.#sendAudio(new Int16Array(FRAME_SAMPLES).fill(level));
      this.#send({ type: 'listen', state: 'detect', text: 'Hi ESP' });
    }
    this.#isSending = false;
    this.#setState('listening');
  }

  /** Simulates releasing the button, in manual mode. */
  release(): void {
    if (this.state !== 'listening') return;
    this.#send({ type: 'listen', state: 'stop' });
    this.#setState('idle');
  }

  /** Simulates a tap during playback. The device keeps playing until the hub sends `tts stop`. */
  interrupt(): void {
    this.#hasAborted = true;
    this.#send({ type: 'abort' });
  }

  /** Drops the connection. Like the firmware, it sends no WebSocket close frame. */
  disconnect(): void {
    this.#socket?.terminate();
  }

  async #connect(): Promise<void> {
    const { board, settings, clock, mode } = this.#options;
    const { url, token, version } = settings;
    const [encoder, decoder] = await Promise.all([
      createEncoder({ sampleRate: 16_000, channels: 1, frameSize: FRAME_SAMPLES, complexity: 0 }),
      createDecoder({ sampleRate: PLAYBACK_RATE, channels: 1 }),
    ]);
    const headers = {
      ...headersOf(board),
      Host: new URL(url).hostname,
      Authorization: `Bearer ${token}`,
      'Protocol-Version': `${version}`,
    };
    const socket = new WebSocket(url, { headers, perMessageDeflate: false });
    const stopTicking = every(clock, FRAME_MS, () => this.#tick());
    this.#encode = (samples) => encoder.encode(samples);
    socket.on('message', (data: Buffer, isBinary) => {
      if (isBinary) this.#handleAudio(data, (packet) => decoder.decode(packet));
      else this.#handleText(JSON.parse(String(data)));
    });
    socket.on('close', () => {
      stopTicking();
      encoder.free();
      decoder.free();
      this.#socket = undefined;
      this.#queue = [];
      this.#setState('idle');
    });
    await once(socket, 'open').catch((error: unknown) => {
      throw new AIPError('unauthorized', `The hub did not take the speaker's WebSocket: ${messageOf(error)}.`);
    });
    this.#socket = socket.on('error', () => {});
    const audio_params = { format: 'opus', sample_rate: 16_000, channels: 1, frame_duration: FRAME_MS };
    socket.send(
      JSON.stringify({
        type: 'hello',
        version,
        transport: 'websocket',
        features: { mcp: true, aec: mode === 'realtime' },
        audio_params,
      }),
    );
    await Promise.race([once(socket, 'message'), once(socket, 'close')]);
  }

  #tick(): void {
    const next = this.#queue.shift();
    if (next) this.played.push(next);
    if (!this.#isSending) return;
    const frame = new Int16Array(FRAME_SAMPLES);
    if (this.state === 'listening') {
      frame.set(this.#speech.subarray(0, FRAME_SAMPLES));
      this.#speech = this.#speech.subarray(FRAME_SAMPLES);
    }
    this.#sendAudio(frame);
  }

  #setState(state: State): void {
    const { mode } = this.#options;
    this.state = state;
    if (state === 'listening' && !this.#isSending) this.#send({ type: 'listen', state: 'start', mode });
    this.#isSending = state === 'listening' || (state === 'speaking' && mode === 'realtime' && this.#isSending);
    this.emit('state', state);
  }

  #handleText(message: Record<string, unknown> & { audio_params?: { frame_duration?: number } }): void {
    const { type, state, text } = message;
    const later = (act: () => void) => this.#options.clock.after(TASK_MS, () => this.#socket && act());
    if (type === 'hello') {
      if (message.transport !== 'websocket') this.faults.push('a hello without its transport');
      this.#sessionId = String(message.session_id ?? '');
      this.#frameMs = message.audio_params?.frame_duration ?? FRAME_MS;
    }
    if (type === 'stt' || state === 'sentence_start')
      this.emit('shown', type === 'stt' ? 'user' : 'assistant', String(text));
    if (type === 'alert' && message.status && message.emotion) this.emit('shown', 'alert', String(message.message));
    if (type === 'tts' && state === 'start') later(() => this.#startSpeaking());
    if (type === 'tts' && state === 'stop') later(() => this.#stopSpeaking());
    const payload = type === 'mcp' && answerRpc(message.payload, (name, input) => this.emit('tool', name, input));
    if (payload) this.#send({ type: 'mcp', payload });
  }

  #startSpeaking(): void {
    this.#dropQueue('tts start');
    this.#hasAborted = false;
    this.#setState('speaking');
  }

  #stopSpeaking(): void {
    if (this.state !== 'speaking') return;
    this.#dropQueue('tts stop');
    this.#setState(this.#options.mode === 'manual' ? 'idle' : 'listening');
  }

  #dropQueue(cause: string): void {
    if (this.#queue.length > 0 && !this.#hasAborted) this.faults.push(`${cause} cut off ${this.#queue.length} packets`);
    this.#queue = [];
  }

  #handleAudio(data: Buffer, decode: (packet: Uint8Array) => Int16Array): void {
    const { version } = this.#options.settings;
    const start = [0, 16, 4][version - 1] ?? 0;
    const length = version === 1 ? data.length : version === 2 ? data.readUInt32BE(12) : data.readUInt16BE(2);
    if (start + length !== data.length) return void this.faults.push('a wrong length');
    if (this.state !== 'speaking')
      return void (this.#hasAborted || this.faults.push('audio while it was not speaking'));
    if (this.#queue.length >= QUEUE_PACKETS) return void this.faults.push('more audio than its queue holds');
    const samples = decode(data.subarray(start));
    if (samples.length > (PLAYBACK_RATE * this.#frameMs) / 1000) this.faults.push('a packet longer than announced');
    this.#queue.push(samples);
  }

  #sendAudio(samples: Int16Array): void {
    const { version } = this.#options.settings;
    const packet = this.#encode(samples);
    const length = [packet.length >> 8, packet.length & 0xff];
    const header = { 1: [], 2: [0, 2, ...Array(12).fill(0), ...length], 3: [0, 0, ...length] }[version];
    this.#socket?.send(Buffer.concat([Buffer.from(header), packet]));
  }

  /** Like the firmware, inserts the session id with no escaping. */
  #send(message: object): void {
    this.#socket?.send(`{"session_id":"${this.#sessionId}",${JSON.stringify(message).slice(1)}`);
  }
}
