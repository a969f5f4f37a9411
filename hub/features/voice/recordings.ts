import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Sound } from '../../../protocol/audio/pcm.ts';
import { writeWav } from '../../../protocol/audio/wav.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import type { Log } from '../../base/telemetry/log.ts';

const OUR_FILES = /^\d{4}-\d\d-\d\dT[\d.-]+Z-\w+\.wav$/;

/** Sorts by time, and is a file name on every system. */
const stampOf = (time: number) => new Date(time).toISOString().replaceAll(':', '-');

interface RecordingsOptions {
  folder: string;
  /** With 0, nothing is written and nothing is removed. */
  days: number;
  clock: Clock;
  log: Log;
}

/** What people have said, for an owner who has asked to keep it. */
export class Recordings {
  readonly #options: RecordingsOptions;

  constructor(options: RecordingsOptions) {
    this.#options = options;
  }

  keep(sound: Sound, callerId: string): void {
    const { folder, days, clock, log } = this.#options;
    if (days === 0) return;
    const file = join(folder, `${stampOf(clock.now())}-${callerId}.wav`);
    mkdir(folder, { recursive: true, mode: 0o700 })
      .then(() => writeFile(file, writeWav(sound), { mode: 0o600 }))
      .catch((error: unknown) => log.warn({ err: error }, 'a recording could not be kept'));
  }

  async sweep(): Promise<void> {
    const { folder, days, clock } = this.#options;
    if (days === 0) return;
    const oldest = stampOf(clock.now() - days * DAY_MS);
    for (const name of await readdir(folder).catch(() => [])) {
      if (OUR_FILES.test(name) && name < oldest) await rm(join(folder, name), { force: true });
    }
  }
}
