import { expect, it, onTestFinished } from 'vitest';
import { settingsSchema } from '../../hub/base/settings/schema.ts';
import { createLog } from '../../hub/base/telemetry/log.ts';
import { durationMs } from '../../protocol/audio/pcm.ts';
import { systemClock } from '../../protocol/clock.ts';
import { scratch } from './scratch.ts';

/** Creates the hub's `Speech` without a hub. Local models need the built class, as they run in a child process. */
export function speechWith(Speech, { data = scratch(), env = {}, clock = systemClock, ...speech } = {}) {
  const settings = settingsSchema.parse({ data, speech });
  const made = new Speech({ settings, env, clock, log: createLog('silent') });
  onTestFinished(() => made.stop());
  return {
    recognise: (samples, signal = new AbortController().signal) =>
      made.recognise({ rate: 16_000, samples }, { callerId: 'dev_test', signal }),
    synthesise: (text, signal = new AbortController().signal) => made.synthesise(text, signal),
  };
}

async function expectToStop(work) {
  const [controller, reason] = [new AbortController(), new Error('Enough')];
  const result = work(controller.signal);
  setImmediate(() => controller.abort(reason));
  await expect(result).rejects.toBe(reason);
}

/** The contract tests for every recogniser. `request` returns the samples of a sentence that asks for milk. */
export function recognitionContract(open, request) {
  it('gives the words, trimmed, to each of several callers', async () => {
    const [{ recognise }, samples] = [await open(), request()];
    for (const words of await Promise.all([recognise(samples), recognise(samples)]))
      expect(words).toMatch(/^\S.* milk .*\S$/i);
  });

  it('stops recognising when it is told to, and still works', async () => {
    const [{ recognise }, samples] = [await open(), request()];
    await expectToStop((signal) => recognise(samples, signal));
    expect(await recognise(samples)).toContain('milk');
  });
}

/** The contract tests for every synthesiser. */
export function synthesisContract(open) {
  it.each(['Hello there.', 'Café, 3.5 € & 你好', '--help "$(touch spoken)"; (exit) \'x'])(
    'makes a sound of %j',
    async (text) => {
      const sound = await (await open()).synthesise(text);
      expect(sound.rate).toBeGreaterThanOrEqual(16_000);
      expect(durationMs(sound)).toBeGreaterThan(150);
      expect(sound.samples.some((sample) => sample > 3000)).toBe(true);
    },
  );

  it('stops speaking when it is told to, and still works', async () => {
    const { synthesise } = await open();
    await expectToStop((signal) => synthesise('This is never heard.', signal));
    expect(durationMs(await synthesise('This is.'))).toBeGreaterThan(150);
  });
}
