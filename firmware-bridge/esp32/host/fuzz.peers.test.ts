import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { encode } from '../../../protocol/codec.ts';
import vectors from '../../../protocol/vectors.json' with { type: 'json' };
import { run } from '../../../sim/testing/command.ts';
import { describeFirmware } from '../../../sim/testing/firmware.ts';
import { scratch } from '../../../sim/testing/scratch.ts';

/** The id that the fuzzed client gives every press, because its random source returns zeros. */
const OWN_ID = 'A'.repeat(16);

describeFirmware(
  'the decoder',
  { target: 'fuzz', programs: ['clang'], install: 'clang libclang-rt-dev' },
  ({ path }) => {
    it('outlasts libFuzzer', async () => {
      const corpus = scratch();
      const own = vectors.frames.map(({ json }) => encode({ ...JSON.parse(json), id: OWN_ID }, 'cbor'));
      const given = [...vectors.frames, ...vectors.spellings, ...vectors.refused].map(({ cbor }) =>
        Buffer.from(cbor, 'hex'),
      );
      for (const [index, bytes] of [...given, ...own].entries()) writeFileSync(join(corpus, String(index)), bytes);
      const flags = [`-seed=${process.env.SEED ?? 7470}`, '-runs=50000', '-max_len=2048', '-detect_leaks=0'];
      expect(await run(path('fuzz'), [...flags, corpus], { cwd: corpus })).toMatchObject({
        code: 0,
        stderr: expect.stringContaining('Done 50000 runs'),
      });
    });
  },
);
