import { connect, type Socket } from 'node:net';
import { systemClock } from '../../protocol/clock.ts';
import { KIB, SECOND_MS } from '../../protocol/constants.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import { wyomingAddress, wyomingAudio, wyomingEvent, wyomingEvents } from '../../protocol/wyoming.ts';
import { Backoff } from '../sdk/backoff.ts';

/** Audio for a service that is this far behind is dropped: a wake word heard late is worse than one missed. */
const MAX_QUEUED_BYTES = 64 * KIB;

interface WakeWordOptions {
  url: string;
  /** The wake word to detect. By default the service chooses. */
  name?: string;
  rate: number;
  onWake(): void;
  onFault(message: string): void;
}

/** A client of a Wyoming wake-word service, such as wyoming-openwakeword. */
export class WakeWord {
  readonly #options: WakeWordOptions;
  readonly #address: { host: string; port: number };
  #socket?: Socket;

  constructor(options: WakeWordOptions) {
    const address = wyomingAddress(options.url);
    if (!address) throw new AIPError('bad_request', '--wake must look like tcp://127.0.0.1:10400.');
    this.#options = options;
    this.#address = address;
  }

  sendAudio(samples: Int16Array): void {
    const socket = this.#socket;
    if (socket?.writable && socket.writableLength < MAX_QUEUED_BYTES)
      socket.write(wyomingAudio('audio-chunk', this.#options.rate, samples));
  }

  /** Stays connected until the signal aborts. */
  async run(signal: AbortSignal): Promise<void> {
    const { name, rate, onWake, onFault } = this.#options;
    for (const backoff = new Backoff(systemClock); !signal.aborted; await backoff.wait(signal)) {
      const socket = connect({
        ...this.#address,
        noDelay: true,
        keepAlive: true,
        keepAliveInitialDelay: 30 * SECOND_MS,
      });
      const close = () => socket.destroy();
      signal.addEventListener('abort', close);
      socket.write(wyomingEvent('detect', { names: name && [name] }));
      socket.write(wyomingAudio('audio-start', rate));
      this.#socket = socket;
      try {
        for await (const { type } of wyomingEvents(socket)) {
          backoff.reset();
          if (type === 'detection') onWake();
        }
      } catch (error) {
        if (!signal.aborted) onFault(`The wake-word service is not working: ${messageOf(error)}`);
      } finally {
        signal.removeEventListener('abort', close);
        close();
      }
    }
  }
}
