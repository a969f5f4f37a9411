import { type ChildProcess, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { bytesOf, durationMs } from '../../protocol/audio/pcm.ts';
import { trackLastLine } from '../stderr-tail.ts';
import { soundSystem } from './programs.ts';

export const SPEAKER_RATE = 24_000;
/**
 * The size of the player's buffer. The player holds back the end of a sound until its input closes, so the input is
 * closed this long before playback would end.
 */
const BUFFER_MS = 200;
const SHORTEST_IDLE_MS = 40;

/** A destination for audio, such as the sound card. It emits `change` when playback starts or stops. */
export interface Output extends EventEmitter<{ change: []; fault: [message: string] }> {
  /** True until the last sample has been played. */
  readonly isPlaying: boolean;
  play(samples: Int16Array): void;
  /** Stops playback at once. */
  stop(): void;
}

export async function untilSilent(output: Output): Promise<void> {
  while (output.isPlaying) await once(output, 'change');
}

/**
 * Plays audio on the sound card. Each continuous sound gets its own player process, because only the player's exit
 * shows that playback has finished.
 */
export class Loudspeaker extends EventEmitter<{ change: []; fault: [message: string] }> implements Output {
  readonly #command: [string, string[]];
  readonly #env: NodeJS.ProcessEnv;
  /** Samples queued for the next player, while the current player finishes. */
  #queued: Int16Array[] = [];
  #player?: ChildProcess;
  #playbackEndsAt = 0;
  #idle?: NodeJS.Timeout;

  constructor(device?: string) {
    super();
    const rate = String(SPEAKER_RATE);
    this.#env = { ...process.env, AUDIODEV: device ?? process.env.AUDIODEV };
    this.#command =
      soundSystem() === 'alsa'
        ? [
            'aplay',
            [
              '-q',
              '-D',
              device ?? 'default',
              '-t',
              'raw',
              '-f',
              'S16_LE',
              '-c',
              '1',
              '-r',
              rate,
              '-B',
              String(BUFFER_MS * 1000),
            ],
          ]
        : ['sox', ['-q', '-t', 's16', '-c', '1', '-r', rate, '-', '--default-device']];
  }

  get isPlaying(): boolean {
    return this.#player !== undefined;
  }

  play(samples: Int16Array): void {
    if (this.#player && !this.#player.stdin?.writable) return void this.#queued.push(samples);
    const { stdin } = this.#player ?? this.#start();
    stdin?.write(bytesOf(samples));
    this.#playbackEndsAt =
      Math.max(this.#playbackEndsAt, performance.now()) + durationMs({ rate: SPEAKER_RATE, samples });
    clearTimeout(this.#idle);
    this.#idle = setTimeout(
      () => stdin?.end(),
      Math.max(SHORTEST_IDLE_MS, this.#playbackEndsAt - performance.now() - BUFFER_MS),
    );
  }

  stop(): void {
    this.#queued = [];
    clearTimeout(this.#idle);
    this.#player?.stdin?.destroy();
    this.#player?.kill('SIGKILL');
  }

  #start(): ChildProcess {
    const player = spawn(...this.#command, { env: this.#env, stdio: ['pipe', 'ignore', 'pipe'] });
    const lastStderrLine = trackLastLine(player.stderr);
    player.stdin.on('error', () => {});
    player
      .on('error', () => {})
      .on('close', (code) => {
        this.#player = undefined;
        if (code) this.emit('fault', `The speaker does not work: ${lastStderrLine()}`);
        for (const samples of this.#queued.splice(0)) this.play(samples);
        this.emit('change');
      });
    this.#player = player;
    this.#playbackEndsAt = 0;
    this.emit('change');
    return player;
  }
}
