import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Sound } from '../../../protocol/audio/pcm.ts';
import { writeWav } from '../../../protocol/audio/wav.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import type { Log } from '../../base/telemetry/log.ts';

const RECORDING_NAME = /^\d{4}-\d\d-\d\dT[\d.-]+Z-\w+\.wav$/;

/** Formats a time so that it sorts chronologically and is a valid file name on every system. */
const fileTimestamp = (time: number) => new Date(time).toISOString().replaceAll(':', '-');

interface RecordingsOptions {
  folder: string;
  /** How many days recordings are kept. With 0, nothing is written and nothing is removed. */
  days: number;
  clock: Clock;
  log: Log;
}

/** Saves the audio of spoken requests as WAV files, if the owner has turned that on. */
export class Recordings {
  readonly #options: RecordingsOptions;

  constructor(options: RecordingsOptions) {
    this.#options = options;
  }

  save(sound: Sound, callerId: string): void {
    const { folder, days, clock, log } = this.#options;
    if (days === 0) return;
    const file = join(folder, `${fileTimestamp(clock.now())}-${callerId}.wav`);
    mkdir(folder, { recursive: true, mode: 0o700 })
      .then(() => writeFile(file, writeWav(sound), { mode: 0o600 }))
      .catch((error: unknown) => log.warn({ err: error }, 'a recording could not be kept'));
  }

  async sweep(): Promise<void> {
    const { folder, days, clock } = this.#options;
    if (days === 0) return;
    const oldest = fileTimestamp(clock.now() - days * DAY_MS);
    for (const name of await readdir(folder).catch(() => [])) {
      if (RECORDING_NAME.test(name) && name < oldest) await rm(join(folder, name), { force: true });
    }
  }
}
