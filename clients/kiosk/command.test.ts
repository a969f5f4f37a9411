// `aip kiosk` as a process. The audio and GPIO programs are fakes, controlled by files in a folder.
import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bytesOf, joinSamples } from '../../protocol/audio/pcm.ts';
import { aip, stubProgram } from '../../sim/testing/command.ts';
import { scratch, until } from '../../sim/testing/scratch.ts';
import { silence, utterance } from '../../sim/testing/sounds.ts';
import { CLAUSE, serveWyoming, voiceHub } from '../../sim/testing/voice.ts';

/** The fake microphone loops this audio, so that a turn finds speech whenever it begins. */
const ROOM = joinSamples([utterance(), silence(1000)]);
const program = (version, source) => `const fs = require('node:fs');
  process.chdir(__dirname);
  if (process.argv[2] === '--version') { console.log('${version}'); process.exit(); }
  fs.writeFileSync(__filename + '.args', process.argv.slice(2).join(' '));
  process.stdout.on('error', () => process.exit());
  ${source}`;

function hardware(gpiodVersion) {
  const folder = stubProgram(
    'aplay',
    program('1.2', "process.stdin.pipe(fs.createWriteStream('played', { flags: 'a' }));"),
  );
  writeFileSync(join(folder, 'room'), bytesOf(ROOM));
  const record = `setInterval(() => {
    if (fs.existsSync('unplugged')) { console.error('No such device'); process.exit(1); }
    process.stdout.write(fs.readFileSync('room'));
    fs.appendFileSync('ticks', '.');
  }, 200);`;
  const watch = `setInterval(() => {
    if (!fs.existsSync('edges')) return process.stdout.write('');
    process.stdout.write(fs.readFileSync('edges'));
    fs.rmSync('edges');
  }, 10);
  setTimeout(() => process.exit(), 60000);`;
  stubProgram('arecord', program('1.2', record), folder);
  stubProgram('gpiomon', program(`gpiomon (libgpiod) ${gpiodVersion}`, watch), folder);
  return (name = '') => join(folder, name);
}

async function kiosk(flags = [], { gpiodVersion = 'v2.2' } = {}) {
  const [hub, file] = [await voiceHub(), hardware(gpiodVersion)];
  const { invite } = await hub.must('POST /devices/invites');
  const args = ['kiosk', '--hub', hub.addresses.http, '--invite', invite, ...flags];
  const running = aip(args, { keepInput: true, env: { PATH: file(), XDG_CONFIG_HOME: scratch() } });
  await running.shows(/\[Ready/);
  return { hub, file, running };
}

const ANSWERED = /> Add milk to my shopping list.\n.*< Added milk to your shopping list.\n.*\[Ready/s;

it('talks at a key, plays the whole reply, and leaves at Ctrl-C', async () => {
  const { file, running } = await kiosk(['--no-cues', '--microphone', 'plughw:1,0', '--speaker', 'plughw:2,0']);
  running.child.stdin.write(' ');
  await running.shows(ANSWERED);

  expect(statSync(file('played')).size / 48).toBeCloseTo(CLAUSE.ms, 0);
  expect(readFileSync(file('arecord.args'), 'utf8')).toContain('plughw:1,0');
  expect(readFileSync(file('aplay.args'), 'utf8')).toContain('plughw:2,0');
  running.child.kill('SIGINT');
  expect((await running).code).toBe(0);
});

it.each([
  ['v1.6.3', '0', '--line-buffered gpiochip0 17'],
  ['v2.2', '2', '--chip gpiochip0 17'],
])('talks at a button that chatters, with libgpiod %s', async (gpiodVersion, falling, place) => {
  const { hub, file, running } = await kiosk(['--gpio', '17'], { gpiodVersion });
  const edges = (...levels) => {
    writeFileSync(file('next'), `${levels.join('\n')}\n`);
    renameSync(file('next'), file('edges'));
  };
  edges(falling, 1, falling, 1, falling);
  await running.shows(/\[Listening/);
  const ticks = statSync(file('ticks')).size;
  await until(() => hub.clock.hasTimerIn(10_000) && statSync(file('ticks')).size > ticks + 2);
  edges(1, falling, 1);
  await running.shows(ANSWERED);

  expect(hub.voice.heard.length).toBe(1);
  expect(readFileSync(file('gpiomon.args'), 'utf8')).toContain(place);
});

it('talks at the wake word, also once its service has dropped the connection', async () => {
  const wanted = [];
  const url = await serveWyoming(({ type, data }, { send, socket, pieces }) => {
    if (type === 'detect' && wanted.push(data.names) === 1) socket.destroy();
    if (type === 'audio-chunk' && pieces.push(data) === 1) send('detection', { name: 'ok_nabu' });
  });
  const { running } = await kiosk(['--wake', url, '--wake-word', 'ok_nabu']);
  await running.shows(ANSWERED);

  expect(wanted).toEqual([['ok_nabu'], ['ok_nabu']]);
});

it('waits for a microphone that is unplugged', async () => {
  const { file, running } = await kiosk();
  writeFileSync(file('unplugged'), '');
  await running.shows(/The microphone is not working: No such device\n\[Waiting for the microphone/);
  rmSync(file('unplugged'));
  await running.shows(/No such device.*\[Ready/s);
  running.child.stdin.write(' ');

  await running.shows(ANSWERED);
  expect(existsSync(file('played'))).toBe(true);
});

describe('says what is wrong before it pairs:', () => {
  it.each([
    ['apt install alsa-utils', [], () => scratch()],
    ['--wake must look like', ['--wake', 'localhost'], () => hardware('v2')()],
    ['--gpio must be a line', ['--gpio', 'pin 17'], () => hardware('v2')()],
  ])('%s', async (cause, flags, path) => {
    const { addresses } = await voiceHub();
    const result = await aip(['kiosk', '--hub', addresses.http, ...flags], { env: { PATH: path() } });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  });
});
