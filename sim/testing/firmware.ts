// The ESP32 library, built for this machine.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll } from 'vitest';
import { describeWith } from './needs.ts';
import { ROOT } from './scratch.ts';

export const HOST = join(ROOT, 'firmware-bridge/esp32/host');

/**
 * Declares a suite that needs a target of the Makefile. Each suite builds in its own folder, as suites run in parallel.
 */
export function describeFirmware(name, { target, folder = target, programs = [], install = '' }, suite) {
  const build = join(ROOT, '.cache/esp32', folder);
  const has = ['make', 'g++', ...programs].map((program) => `command -v ${program}`).join(' && ');
  const probe = ['sh', '-c', `${has} && echo '#include <mbedtls/md.h>\n#include <mosquitto.h>' | cc -E -`];
  describeWith(
    { probe, install: `apt-get install g++ make libmbedtls-dev libmosquitto-dev ${install}`.trim() },
    name,
    () => {
      const made = { output: '', path: (program) => join(build, program) };
      beforeAll(async () => {
        made.output = (await promisify(execFile)('make', ['-s', '-j2', '-C', HOST, `BUILD=${build}`, target])).stdout;
      }, 180_000);
      suite(made);
    },
  );
}
