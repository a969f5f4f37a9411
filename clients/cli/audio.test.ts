import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readWav, writeWav } from '../../protocol/audio/wav.ts';
import { aip, stubProgram } from '../../sim/testing/command.ts';
import { describeWith } from '../../sim/testing/needs.ts';
import { scratch } from '../../sim/testing/scratch.ts';
import { silence, utterance } from '../../sim/testing/sounds.ts';
import { CLAUSE, voiceHub } from '../../sim/testing/voice.ts';

const ADDED = 'Added milk to your shopping list.\n';
const SPEECH = writeWav({ rate: 44_100, samples: utterance(44_100) });

async function setUp() {
  const [hub, cwd] = [await voiceHub(), scratch()];
  const file = (name) => join(cwd, name);
  writeFileSync(file('said.wav'), SPEECH);
  const run = (args, { env = {}, input = '' } = {}) =>
    aip(args, { cwd, input, env: { AIP_HUB: hub.addresses.http, AIP_API_KEY: hub.ownerKey, ...env } });
  const msIn = (name) => Math.round(readWav(readFileSync(file(name)), name).samples.length / 24);
  return { hub, file, run, msIn };
}

it('takes a recording, and saves the spoken reply', async () => {
  const { run, msIn } = await setUp();
  const result = await run(['invoke', '--audio', 'said.wav', '--out', 'reply.wav']);

  expect(result).toMatchObject({
    code: 0,
    stdout: ADDED,
    stderr: expect.stringContaining('Add milk to my shopping list.'),
  });
  expect(msIn('reply.wav')).toBe(CLAUSE.ms);
});

it('takes a recording from a pipe, and plays the reply to its end', async () => {
  const { run } = await setUp();
  const PATH = stubProgram(
    'aplay',
    "if (process.argv[2] !== '--version') process.stdin.pipe(require('fs').createWriteStream(__dirname + '/played'));",
  );

  expect(await run(['invoke', '--audio', '-', '--speak'], { input: SPEECH, env: { PATH } })).toMatchObject({
    code: 0,
    stdout: ADDED,
  });
  expect(statSync(join(PATH, 'played')).size / 48).toBeCloseTo(CLAUSE.ms, 0);
});

it('prints the text and leaves an old file alone when there is no voice', async () => {
  const { hub, file, run } = await setUp();
  hub.voice.says = () => Promise.reject(new Error('no such voice'));
  const result = await run(['invoke', '--out', 'said.wav', 'Add milk to my shopping list']);

  expect(result).toMatchObject({ code: 1, stdout: ADDED, stderr: expect.stringContaining('no such voice') });
  expect(readFileSync(file('said.wav')).equals(SPEECH)).toBe(true);
});

it('names what is wrong with a file, and runs nothing', async () => {
  const { hub, file, run } = await setUp();
  writeFileSync(file('song.wav'), 'ID3\x04');
  writeFileSync(file('quiet.wav'), writeWav({ rate: 8000, samples: silence(500, 8000) }));
  writeFileSync(file('long.wav'), writeWav({ rate: 8000, samples: silence(121_000, 8000) }));

  for (const [args, cause] of [
    [['--audio', 'gone.wav'], 'no such file'],
    [['--audio', 'song.wav'], 'song.wav is MP3'],
    [['--audio', 'quiet.wav'], 'No speech was heard'],
    [['--audio', 'long.wav'], 'longer than 120 s'],
    [['--audio', 'said.wav', '--out', 'nowhere/reply.wav'], 'Cannot write nowhere/reply.wav'],
  ]) {
    const { code, stderr } = await run(['invoke', '--session', 'sess_default', '--out', 'reply.wav', ...args], {
      env: { PATH: scratch() },
    });
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(cause)]);
  }
  expect([hub.voice.heard, existsSync(file('reply.wav'))]).toEqual([[], false]);
});

describeWith({ probe: ['ffmpeg', '-version'], install: 'apt-get install ffmpeg' }, 'another format', () => {
  it.each(['m4a', 'opus'])('is converted: %s', async (ending) => {
    const { file, run } = await setUp();
    execFileSync('ffmpeg', ['-v', 'error', '-i', file('said.wav'), file(`my memo.${ending}`)]);
    expect(await run(['invoke', '--audio', `my memo.${ending}`])).toMatchObject({ code: 0, stdout: ADDED });
  });
});

it('simulates a kiosk', async () => {
  const { hub, run, msIn } = await setUp();
  const { invite } = await hub.must('POST /devices/invites');
  const result = await run(['sim', 'kiosk', '--invite', invite, '--audio', 'said.wav', '--out', 'reply.wav']);

  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining(`< ${ADDED}`) });
  expect(msIn('reply.wav')).toBe(CLAUSE.ms);
});
