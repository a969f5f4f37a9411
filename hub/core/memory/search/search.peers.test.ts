import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hubProcess } from '../../../../sim/testing/command.ts';
import { describeVoice } from '../../../../sim/testing/real-voice.ts';
import { scratch, until } from '../../../../sim/testing/scratch.ts';
import { CACHE } from '../../../../sim/voice/peers.ts';

const MODEL = join(CACHE, 'models/Xenova/all-MiniLM-L6-v2');

describeVoice('the real embedding model', {}, () => {
  it('is set up beside a running hub, finds by meaning, and is not replaced by one that is broken', async () => {
    const hub = await hubProcess();
    symlinkSync(join(CACHE, 'runtime'), join(hub.data, 'runtime'));
    for (const note of [
      'The boiler was serviced in March.',
      'The passports are in the red folder.',
      'The cat eats at six.',
    ]) {
      await hub.aip(['sessions', 'note', 'default', note]);
    }
    const search = async () => (await hub.aip(['search', 'Where are our travel documents?'])).stdout;
    expect(await search()).toBe('Nothing was found.\n');

    expect(await hub.aip(['setup', 'search', '--model', MODEL])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('384 dimensions'),
    });
    await until(async () => (await hub.aip(['search', '--status'])).stdout.includes('3 of 3 passages'));
    expect(await search()).toMatch(/^0\.\d\d .*\n {2}The passports are in the red folder.\n$/);

    const broken = scratch();
    mkdirSync(join(broken, 'onnx'));
    writeFileSync(join(broken, 'onnx/model.onnx'), 'no model');
    expect(await hub.aip(['setup', 'search', '--model', broken])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('tokenizer.json is missing'),
    });
    expect((await hub.aip(['doctor'])).stdout).toMatch(/ok +Search +all-MiniLM-L6-v2 has embedded 3/);
  });
});
