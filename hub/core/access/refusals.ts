import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS } from '../../../protocol/constants.ts';
import type { Failure } from '../../../protocol/errors.ts';
import type { Refusal } from '../../../protocol/records/access.ts';
import { plainAddress } from '../../base/settings/interfaces.ts';
import type { Log } from '../../base/telemetry/log.ts';

const KEPT = 200;
/** So that one noisy device cannot push out the others. */
const KEPT_FOR_ONE = 10;
const MAX_MESSAGE_CHARS = 300;

export type Refused = Pick<Refusal, 'address' | 'device' | 'name'>;

interface RefusalsOptions {
  clock: Clock;
  log: Log;
  onNoted(code: string): void;
}

/** Why devices were lately turned away. It is in memory only, or any stranger could make the hub write to its disk. */
export class Refusals {
  readonly #options: RefusalsOptions;
  /** The newest first. */
  #recent: Refusal[] = [];

  constructor(options: RefusalsOptions) {
    this.#options = options;
  }

  note(who: Refused, { code, message: full, hint }: Pick<Failure, 'code' | 'message' | 'hint'>): void {
    const { clock, log } = this.#options;
    const [address, now] = [plainAddress(who.address), clock.now()];
    const message = full.slice(0, MAX_MESSAGE_CHARS).toWellFormed();
    const ofSame = this.#recent.filter((each) => each.address === address && each.device === who.device);
    const repeated = ofSame.find((each) => each.code === code && each.message === message);
    const dropped = repeated ?? ofSame[KEPT_FOR_ONE - 1];
    const refusal = {
      address,
      device: who.device,
      name: who.name,
      code,
      message,
      hint,
      at: new Date(now).toISOString(),
    };
    this.#recent = [
      { ...refusal, count: (repeated?.count ?? 0) + 1 },
      ...this.#recent.filter((each) => each !== dropped).slice(0, KEPT - 1),
    ];
    this.#options.onNoted(code);
    // A new code is always worth a line. The same one again and again, in whatever words, is not.
    const isFlood = dropped?.code === code && now - Date.parse(dropped.at) < MINUTE_MS;
    log[isFlood ? 'debug' : 'info']({ address, device: who.device, code }, `refused a device: ${message}`);
  }

  /** The newest first. */
  list(): Refusal[] {
    return this.#recent;
  }
}
