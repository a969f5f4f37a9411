import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEncoder } from 'libopus-wasm';
import { describe, expect, it } from 'vitest';
import { joinSamples, slicesOf } from '../../../protocol/audio/pcm.ts';
import { readWav } from '../../../protocol/audio/wav.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { until } from '../../../sim/testing/scratch.ts';
import { babble, hiss, silence, strengthOf, tone, utterance } from '../../../sim/testing/sounds.ts';
import { speak, voiceHub } from '../../../sim/testing/voice.ts';

const PCM = { format: 'pcm16', rate: 16_000, end: 'client' };
const UNTIL_SILENCE = { ...PCM, end: 'silence' };
const WORDS = 'Add milk to my shopping list.';
const never = () => new Promise(() => {});

async function setUp({ pipe, hello, ...settings } = {}) {
  const hub = await voiceHub(settings);
  const device = await hub.device({ pipe, kind: 'kiosk', agents: ['echo', 'assistant'] });
  return { hub, voice: hub.voice, device, peer: await device.connect(hello) };
}

function say(peer, id, samples, { listen = PCM, ...options } = {}) {
  speak(peer.send({ type: 'invoke', id, listen }), id, samples, options);
  return peer.send({ type: 'audio_end', id }).stream();
}

const transcriptOf = ({ frames }) =>
  frames.flatMap(({ type, content }) => (type === 'transcript' ? content : [])).join('');

describe('a spoken request', () => {
  it.each(['ws', 'mqtt'])('over %s is recognised, answered and stored', async (pipe) => {
    const { hub, voice, peer } = await setUp({ pipe });
    // An odd size cuts samples in two.
    const reply = await say(peer, 'a', utterance(), { base64: pipe === 'ws', bytes: 333 });

    expect(reply.frames.map(({ type }) => type)).toEqual(['start', 'transcript', 'text_delta', 'complete']);
    expect([transcriptOf(reply), reply.text]).toEqual([WORDS, WORDS]);
    expect(voice.heard).toEqual([utterance()]);
    expect(JSON.stringify(await hub.must('GET /sessions/sess_default/blocks'))).toContain(WORDS);
  });

  it.each([8000, 22_050, 44_100, 48_000])('at %i Hz reaches the recogniser at 16 kHz, whole', async (rate) => {
    const { voice, peer } = await setUp();
    await say(peer, 'a', joinSamples([utterance(rate), tone(1000, 400, rate)]), { listen: { ...PCM, rate } });

    expect(Math.abs(voice.heard[0].length - 16_000)).toBeLessThan(8);
    expect(strengthOf(1000, voice.heard[0].subarray(-6000), 16_000)).toBeCloseTo(0.3, 2);
  });

  it('may be Opus, one packet a frame', async () => {
    const { voice, peer } = await setUp();
    const opus = await createEncoder({ sampleRate: 48_000, channels: 1, frameSize: 2880 });
    peer.send({ type: 'invoke', id: 'a', listen: { format: 'opus', rate: 48_000, end: 'client' } });
    for (const slice of slicesOf(joinSamples([utterance(48_000), tone(1000, 600, 48_000)]), 2880))
      peer.send({ type: 'audio', id: 'a', data: Buffer.from(opus.encode(slice)).toString('base64') });

    expect((await peer.send({ type: 'audio_end', id: 'a' }).stream()).text).toBe(WORDS);
    expect(voice.heard[0].length).toBe(19_200);
    expect(strengthOf(1000, voice.heard[0].subarray(-6000), 16_000)).toBeCloseTo(0.3, 1);
  });

  it('has its transcript split to fit a small frame', async () => {
    const { voice, peer } = await setUp({ hello: { maxFrame: 192 } });
    const words = '把牛奶加到购物清单'.repeat(20);
    voice.hears = () => words;

    expect(transcriptOf(await say(peer, 'a', utterance()))).toBe(words);
    expect(Math.max(...peer.sizes)).toBeLessThanOrEqual(192);
  });

  it('holds up nothing else on its link', async () => {
    const { voice, peer } = await setUp();
    voice.hears = never;
    speak(peer.send({ type: 'invoke', id: 'a', listen: PCM }), 'a', utterance()).send({ type: 'audio_end', id: 'a' });

    expect((await peer.press('b', 'Typed')).text).toBe('Typed');
  });
});

describe('the end of speech', () => {
  /** Speaks two words with 600 ms between them. Returns how many seconds of audio reached the recogniser. */
  async function secondsTaken({ voice, peer }, id, listen = {}) {
    const samples = joinSamples([utterance(), silence(600), babble(500), silence(3000)]);
    await speak(peer.send({ type: 'invoke', id, listen: { ...UNTIL_SILENCE, ...listen } }), id, samples).stream();
    return voice.heard.at(-1).length / 16_000;
  }

  it('is found by the hub, after a wait that the request sets and the owner overrules', async () => {
    const rig = await setUp();
    expect(await secondsTaken(rig, 'usual')).toBeCloseTo(1.7 + 0.8, 0);
    expect(await secondsTaken(rig, 'short', { silenceMs: 300 })).toBeCloseTo(0.6 + 0.3, 0);

    await rig.hub.must(`PATCH /devices/${rig.device.id}`, { silenceMs: 2000 });
    expect(await secondsTaken(rig, 'long', { silenceMs: 300 })).toBeCloseTo(1.7 + 2, 0);
  });

  it('is found in steady noise, and a verbose device is told at once', async () => {
    const { voice, peer } = await setUp({ hello: { verbose: true } });
    const speech = joinSamples([silence(500), babble(750), silence(4000)]);
    voice.hears = never;
    const noisy = hiss(5250, 16_000, 0.02).map((sample, at) => sample + speech[at]);

    expect(await speak(peer.send({ type: 'invoke', id: 'a', listen: UNTIL_SILENCE }), 'a', noisy).next()).toEqual({
      type: 'heard',
      id: 'a',
    });
    expect((await until(() => voice.heard[0])).length / 16_000).toBeCloseTo(1.25 + 0.8, 0);
  });
});

describe('no prompt is invented from', () => {
  const refusal = { type: 'error', id: 'a', code: 'no_speech', refused: true };
  const click = joinSamples([silence(300), hiss(10, 16_000, 0.9), silence(300)]);

  it.each([
    ['nothing', silence(0)],
    ['silence', silence(1000)],
    ['hiss', hiss(2000)],
    ['mains hum', tone(100, 2000)],
    ['a click', click],
  ])('%s, which no model is shown', async (_name, samples) => {
    const { voice, peer } = await setUp();
    expect((await say(peer, 'a', samples)).frames).toMatchObject([refusal]);
    expect(voice.heard).toEqual([]);
  });

  it.each(['', ' . ', '[BLANK_AUDIO]', '(music) *coughs*'])('the transcript "%s"', async (words) => {
    const { voice, peer } = await setUp();
    voice.hears = () => words;
    expect((await say(peer, 'a', utterance())).frames).toMatchObject([refusal]);
  });

  it('eight seconds of waiting for a first word', async () => {
    const { peer } = await setUp();
    speak(peer.send({ type: 'invoke', id: 'a', listen: UNTIL_SILENCE }), 'a', silence(8100), { bytes: 32_000 });
    expect(await peer.next()).toMatchObject(refusal);
  });

  it('half a request whose audio has stopped', async () => {
    const { hub, voice, peer } = await setUp();
    await speak(peer.send({ type: 'invoke', id: 'a', listen: PCM }), 'a', utterance()).ask({ type: 'ping' });
    hub.clock.advance(10_000);

    expect(await peer.next()).toMatchObject(refusal);
    expect(voice.heard).toEqual([]);
  });
});

describe('a spoken request runs once:', () => {
  it('a repeat gets the stored transcript and answer, also after a restart', async () => {
    const { hub, voice, device, peer } = await setUp();
    const first = await say(peer, 'a', utterance());
    peer.send({ type: 'ack', id: 'a' });
    await peer.expectSilence();
    await hub.restart();
    const again = await say(await device.connect(), 'a', utterance());

    expect(again.start.invocationId).toBe(first.start.invocationId);
    expect([transcriptOf(again), again.text, voice.heard.length]).toEqual([WORDS, WORDS, 1]);
  });

  it('an invoke that is resent in mid-speech changes nothing, and another with its id is a conflict', async () => {
    const { voice, peer } = await setUp();
    speak(peer.send({ type: 'invoke', id: 'a', listen: PCM }), 'a', utterance());
    expect(await peer.ask({ type: 'invoke', id: 'a', listen: PCM, agent: 'assistant' })).toMatchObject({
      code: 'conflict',
    });
    await say(peer, 'a', babble(250));

    expect(voice.heard).toEqual([joinSamples([utterance(), babble(250)])]);
  });

  it('one whose link is lost before the transcript is forgotten, and can be sent again', async () => {
    const { voice, device, peer } = await setUp();
    voice.hears = never;
    speak(peer.send({ type: 'invoke', id: 'a', listen: PCM }), 'a', utterance()).send({ type: 'audio_end', id: 'a' });
    await until(() => voice.heard.length);
    peer.cut();
    await until(() => voice.hangUps);
    voice.hears = () => 'Second try';

    expect((await say(await device.connect(), 'a', utterance())).text).toBe('Second try');
  });

  it('one that is cancelled during recognition does not run', async () => {
    const { hub, voice, peer } = await setUp();
    voice.hears = never;
    speak(peer.send({ type: 'invoke', id: 'a', listen: PCM }), 'a', utterance()).send({ type: 'audio_end', id: 'a' });
    await until(() => voice.heard.length);

    expect(await peer.ask({ type: 'cancel', id: 'a' })).toMatchObject({ id: 'a', code: 'cancelled', refused: true });
    await until(() => voice.hangUps);
    expect(await hub.must('GET /sessions/sess_default/blocks')).toEqual([]);
  });
});

describe('a spoken answer', () => {
  async function answerWith(words) {
    const { hub, voice, peer } = await setUp();
    const { id } = await hub.must('POST /questions', { text: 'Deploy?' });
    await peer.stream();
    voice.hears = () => words;
    speak(peer.send({ type: 'answer', id, listen: PCM }), id, utterance()).send({ type: 'audio_end', id });
    expect(await peer.next()).toEqual({ type: 'transcript', id, content: words });
    return { frame: await peer.next(), question: await hub.must(`GET /questions/${id}`) };
  }

  it.each([
    ['Yes.', 'yes'],
    ['Yeah!', 'yes'],
    ['No, thank you.', 'no'],
  ])('"%s" closes the question with %s', async (words, option) => {
    expect(await answerWith(words)).toMatchObject({ frame: { type: 'closed', option }, question: { option } });
  });

  it.each(['Maybe later.', 'Yes, no, wait.', 'Not okay.'])('"%s" leaves it open', async (words) => {
    expect(await answerWith(words)).toMatchObject({ frame: { refused: true }, question: { status: 'open' } });
  });
});

describe('the hub refuses', () => {
  it('before anyone has spoken, if it cannot hear, and says what to do', async () => {
    const peer = await (await (await testHub()).device()).connect();
    expect(await peer.ask({ type: 'invoke', id: 'a', listen: PCM })).toMatchObject({
      code: 'unavailable',
      retry: false,
      hint: expect.stringContaining('aip setup voice'),
    });
  });

  it('before anyone has spoken, a request outside the grant or too old', async () => {
    const { hub, peer } = await setUp();
    const { id: session } = await hub.must('POST /sessions', { name: 'Private' });

    expect(await peer.ask({ type: 'invoke', id: 'a', listen: PCM, session })).toMatchObject({ code: 'forbidden' });
    expect(await peer.ask({ type: 'invoke', id: 'b', listen: PCM, ageMs: 61_000 })).toMatchObject({ code: 'stale' });
  });

  it('more than 120 s, more than four at once, and Opus that is not', async () => {
    const { peer } = await setUp();
    const long = await say(peer, 'long', joinSamples([utterance(), silence(120_000)]), { bytes: 500_000 });
    expect(long.end).toMatchObject({ code: 'too_large', refused: true });

    const garbled = await say(peer, 'ogg', new Int16Array(40).fill(-1), { listen: { ...PCM, format: 'opus' } });
    expect(garbled.end).toMatchObject({ code: 'bad_request', message: 'The audio is not Opus.' });

    for (const id of '12345') peer.send({ type: 'invoke', id, listen: PCM });
    expect(await peer.next()).toMatchObject({ id: '5', code: 'rate_limited' });
  });

  it('with the cause, when the recogniser fails or never answers', async () => {
    const { hub, voice, peer } = await setUp();
    voice.hears = () => Promise.reject(new Error('out of memory'));
    expect((await say(peer, 'a', utterance())).end.message).toContain('out of memory');

    voice.hears = never;
    const waiting = say(peer, 'b', utterance());
    await until(() => voice.heard.length === 2);
    hub.clock.advance(180_000);
    expect((await waiting).end).toMatchObject({ code: 'unavailable', message: 'Recognition took over 180 s.' });
  });
});

describe('audio', () => {
  it('is not kept, nor are its words logged', async () => {
    const { hub, peer } = await setUp();
    await say(peer, 'a', utterance());
    await hub.stop();

    expect(existsSync(join(hub.data, 'recordings'))).toBe(false);
    expect(JSON.stringify(hub.logged)).not.toContain('milk');
  });

  it('is kept for as many days as the owner asks, and their own files for ever', async () => {
    const { hub, peer } = await setUp({ speech: { keepAudioDays: 2 } });
    const folder = join(hub.data, 'recordings');
    await say(peer, 'a', utterance());
    const name = await until(() => existsSync(folder) && readdirSync(folder)[0]);
    await expect.poll(() => readWav(readFileSync(join(folder, name)), name).samples).toEqual(utterance());

    writeFileSync(join(folder, '0-mine.wav'), '');
    hub.clock.advance(3 * 86_400_000);
    await expect.poll(() => readdirSync(folder)).toEqual(['0-mine.wav']);
  });
});
