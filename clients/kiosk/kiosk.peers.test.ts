import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { samplesOf } from '../../protocol/audio/pcm.ts';
import { hubProcess, run } from '../../sim/testing/command.ts';
import { BuiltSpeech, dataWithVoice, describeVoice, spoken, withWyoming } from '../../sim/testing/real-voice.ts';
import { scratch, until } from '../../sim/testing/scratch.ts';
import { speechWith } from '../../sim/testing/speech-contract.ts';

const PACKAGES = {
  flite: 'flite',
  'alsa-utils': 'aplay',
  'libasound2-plugins': '/usr/share/doc/libasound2-plugins',
  pulseaudio: 'pulseaudio',
  'pulseaudio-utils': 'paplay',
};

/** Simulates a room with its own PulseAudio server. The microphone records all playback, including the kiosk's. */
async function room() {
  const home = scratch();
  const socket = join(home, 'socket');
  const env = { HOME: home, XDG_RUNTIME_DIR: home, XDG_CONFIG_HOME: home, PULSE_SERVER: `unix:${socket}` };
  writeFileSync(join(home, '.asoundrc'), 'pcm.!default { type pulse }');
  const modules = [
    `module-native-protocol-unix socket=${socket} auth-anonymous=1`,
    'module-null-sink sink_name=room norewinds=1',
  ];
  run(
    'pulseaudio',
    ['-n', '--exit-idle-time=-1', '--disable-shm', '--use-pid-file=no', ...modules.map((each) => `--load=${each}`)],
    { env },
  );
  await until(
    async () => existsSync(socket) && (await run('pactl', ['set-default-source', 'room.monitor'], { env })).code === 0,
  );

  /** Records until the returned function is called. */
  function record() {
    const file = join(scratch(), 'room.raw');
    const recorder = run(
      'parec',
      ['--raw', '--rate=16000', '--channels=1', '--format=s16le', '--latency-msec=20', file],
      { env },
    );
    return async () => {
      recorder.child.kill('SIGINT');
      await recorder;
      return samplesOf(readFileSync(file));
    };
  }
  return { env, record, say: (words) => run('paplay', [spoken(words).file], { env }).then(() => {}) };
}

async function kioskIn({ env }, hub, flags = []) {
  const { invite } = await hub.must('POST /devices/invites');
  const running = hub.aip(['kiosk', '--invite', invite, ...flags], { env, keepInput: true });
  await running.shows(/\[Ready/);
  return { running };
}

/** Waits, as a person would, for the listening cue to end. */
const afterTheBeep = () => new Promise((resolve) => setTimeout(resolve, 1000));

describeVoice('the kiosk on virtual sound devices', PACKAGES, () => {
  const wyoming = withWyoming();
  const hubs = {
    'the local models': () => hubProcess({ data: dataWithVoice() }),
    'Wyoming servers': () =>
      hubProcess({
        env: { AIP_SPEECH_RECOGNITION_URL: wyoming.recognition, AIP_SPEECH_SYNTHESIS_URL: wyoming.synthesis },
      }),
  };

  it.each(Object.entries(hubs))('adds milk, and says so to its last word, with %s', async (_name, start) => {
    const [here, hub] = [await room(), await start()];
    const { running } = await kioskIn(here, hub);
    running.child.stdin.write(' ');
    await running.shows(/\[Listening/).then(afterTheBeep);
    await here.say('Add milk to my shopping list.');
    const stop = here.record();
    await running.shows(/< Added milk to your shopping list.\n.*\[Ready/s).then(afterTheBeep);

    const { recognise } = speechWith(BuiltSpeech, { data: dataWithVoice() });
    expect(await recognise(await stop())).toMatch(/milk.* list/i);
  });

  it('can be simulated, in the voice of the hub', async () => {
    const hub = await hubs['the local models']();
    const { invite } = await hub.must('POST /devices/invites');
    const result = await hub.aip(['sim', 'kiosk', '--invite', invite, 'Show me my shopping list.']);
    expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('< Your shopping list is empty.') });
  });

  it('takes no answer from its own voice, and then takes the person’s', async () => {
    const [here, hub] = [await room(), await hubs['the local models']()];
    const { running } = await kioskIn(here, hub);
    const { id } = await hub.must('POST /questions', { text: 'Shall I go on? Please say yes.' });
    await running.shows(/\[Listening/).then(afterTheBeep);
    await here.say('No.');

    expect((await running.shows(/^> (.*)/m))[1]).toMatch(/^no\W*$/i);
    await expect.poll(() => hub.must(`GET /questions/${id}`)).toMatchObject({ option: 'no' });
  });
});
