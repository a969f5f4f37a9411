import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hubProcess } from '../../sim/testing/command.ts';
import { dataWithVoice, describeVoice, spoken } from '../../sim/testing/real-voice.ts';
import { scratch } from '../../sim/testing/scratch.ts';

describeVoice('a simulated xiaozhi, with real models', { flite: 'flite' }, () => {
  it('is activated, is understood, and plays a reply that is understood in turn', async () => {
    const hub = await hubProcess({ data: dataWithVoice() });
    const played = join(scratch(), 'reply.wav');
    const speaker = hub.aip([
      'sim',
      'xiaozhi',
      '--audio',
      spoken('Add milk to my shopping list.').file,
      '--out',
      played,
    ]);
    await hub.aip(['devices', 'approve', (await speaker.shows(/approve (\d+)/))[1]]);
    expect(await speaker).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Added milk to your shopping list.'),
    });

    await hub.must('POST /agents', { id: 'echo', type: 'echo' });
    const heard = await hub.aip(['invoke', '--agent', 'echo', '--audio', played]);
    expect(heard.stdout).toMatch(/milk to your shopping list/i);
  });
});
