import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS } from '../../../protocol/constants.ts';
import type { Failure } from '../../../protocol/errors.ts';
import type { Refusal } from '../../../protocol/records/access.ts';
import { normalizeAddress } from '../../base/settings/interfaces.ts';
import type { Log } from '../../base/telemetry/log.ts';

const MAX_REFUSALS = 200;
/** Stops one noisy device from pushing the other devices' refusals out of the list. */
const MAX_PER_DEVICE = 10;
const MAX_MESSAGE_CHARS = 300;

export type RefusedDevice = Pick<Refusal, 'address' | 'device' | 'name'>;

interface RefusalsOptions {
  clock: Clock;
  log: Log;
  onRecorded(code: string): void;
}

/**
 * The recent reasons for refusing devices. They are held in memory only, or an unauthenticated client could make the
 * hub write to its disk.
 */
export class Refusals {
  readonly #options: RefusalsOptions;
  /** The newest first. */
  #recent: Refusal[] = [];

  constructor(options: RefusalsOptions) {
    this.#options = options;
  }

  record(who: RefusedDevice, { code, message: full, hint }: Pick<Failure, 'code' | 'message' | 'hint'>): void {
    const { clock, log } = this.#options;
    const [address, now] = [normalizeAddress(who.address), clock.now()];
    const message = full.slice(0, MAX_MESSAGE_CHARS).toWellFormed();
    const ofSameDevice = this.#recent.filter((each) => each.address === address && each.device === who.device);
    const repeated = ofSameDevice.find((each) => each.code === code && each.message === message);
    const dropped = repeated ?? ofSameDevice[MAX_PER_DEVICE - 1];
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
      ...this.#recent.filter((each) => each !== dropped).slice(0, MAX_REFUSALS - 1),
    ];
    this.#options.onRecorded(code);
    // A new error code is always logged at `info`. Repeats of one code within a minute go to `debug`, whatever their
    // message.
    const isFlood = dropped?.code === code && now - Date.parse(dropped.at) < MINUTE_MS;
    log[isFlood ? 'debug' : 'info']({ address, device: who.device, code }, `refused a device: ${message}`);
  }

  /** The newest first. */
  list(): Refusal[] {
    return this.#recent;
  }
}
