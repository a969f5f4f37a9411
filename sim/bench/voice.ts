// Measures a spoken turn through the hub, stage by stage, beside the same models alone and beside the Wyoming servers.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { table } from '../../clients/cli/output.ts';
import { AIPHub, memoryStorage, type Speaker } from '../../clients/sdk/node.ts';
import { ModelProcess } from '../../hub/base/inference/model-process.ts';
import { createLog } from '../../hub/base/telemetry/log.ts';
import { resample } from '../../hub/features/voice/audio/resampler.ts';
import { writeInstallation } from '../../hub/features/voice/local/installation.ts';
import { piperModel, whisperModel } from '../../hub/features/voice/local/models.ts';
import { RECOGNITION_RATE, type Recogniser, type Synthesiser } from '../../hub/features/voice/providers/provider.ts';
import { wyomingRecogniser, wyomingSynthesiser } from '../../hub/features/voice/providers/wyoming.ts';
import { portOf } from '../../hub/gateway/listeners/listen.ts';
import { type Sound, slicesOf } from '../../protocol/audio/pcm.ts';
import { pause, systemClock } from '../../protocol/clock.ts';
import { installedVoice, isPrepared, PREPARE, startWyoming } from '../voice/peers.ts';
import { median, startHub } from './harness.ts';

const ROUNDS = 9;
const WORD_MS = 50;
const SAID = 'Show me my shopping list.';
const ANSWER = 'Your shopping list is empty.';
/** Sixty words, whose first sentence is long and has no comma to break at. */
const STORY =
  'The weather in the northern part of the country will stay dry and fairly mild for most of the coming week. ' +
  'Some rain may reach the coast on Thursday evening, and the wind will pick up overnight. ' +
  'By the weekend it turns colder again, with frost in the early morning, so bring the tender plants indoors before Friday if you can.';
const TARGETS = { overhead: 1.15, streaming: 3, cancelMs: 100 };

if (!isPrepared()) {
  console.log(`\nThe voice benchmark is skipped: it needs \`${PREPARE}\`.`);
  process.exit();
}

const sleep = (ms: number) => pause(systemClock, ms);
const neverAborted = () => new AbortController().signal;

/** A speaker that only reports when audio arrives. */
class TimingSpeaker implements Speaker {
  readonly rate = 24_000;
  readonly bufferMs = 500;
  onAudio = () => {};

  play(): void {
    this.onAudio();
  }

  firstAudio(): Promise<number> {
    return new Promise((resolve) => {
      this.onAudio = () => resolve(performance.now());
    });
  }
}

/** A chat service that writes the story at 20 words a second, or takes as long and then sends it whole. */
const storyService = createServer(async (request, response) => {
  const send = (content: string) =>
    response.write(`data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`);
  const [words, began] = [STORY.split(/(?= )/), performance.now()];
  const streams = request.url?.startsWith('/streams');
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  for (const [index, word] of words.entries()) {
    await sleep(began + (index + 1) * WORD_MS - performance.now());
    if (response.destroyed) return;
    if (streams) send(word);
  }
  if (!streams) send(STORY);
  response.end('data: [DONE]\n\n');
}).listen(0, '127.0.0.1');
await once(storyService, 'listening');

const installed = installedVoice();
const modelOptions = { clock: systemClock, log: createLog('silent') };
const whisper = new ModelProcess<Sound, string>(
  whisperModel({ runtime: installed.runtime, whisper: installed.whisper, language: 'en' }),
  modelOptions,
);
const piper = new ModelProcess<string, Sound>(
  piperModel({ runtime: installed.runtime, piper: installed.piper }),
  modelOptions,
);
const wyoming = await startWyoming();
// Delay the cue sound, which would otherwise be measured as the first audio.
const hub = await startHub({
  env: { AIP_SPEECH_CUE_MS: '60000' },
  prepare: (data) => writeInstallation(data, installed),
});
const speaker = new TimingSpeaker();
const kiosk = new AIPHub({ endpoint: hub.server.addresses.http, storage: memoryStorage(), speaker });

type Stages = { recognition: number; agent: number; synthesis: number; total: number };

async function alone(recognise: Recogniser, synthesise: Synthesiser, sound: Sound): Promise<Stages> {
  const began = performance.now();
  await recognise(sound, neverAborted());
  const recognisedAt = performance.now();
  await synthesise(ANSWER, neverAborted());
  return {
    recognition: recognisedAt - began,
    agent: 0,
    synthesis: performance.now() - recognisedAt,
    total: performance.now() - began,
  };
}

async function throughHub({ rate, samples }: Sound): Promise<Stages> {
  const at: Record<string, number> = {};
  async function* audio() {
    yield* slicesOf(samples, rate / 10);
    // Let the upload finish before timing starts: live speech has already been sent by the time that it ends.
    await sleep(200);
    at.end = performance.now();
  }
  const first = speaker.firstAudio();
  const reply = await kiosk.invoke({ listen: { rate, audio: audio() }, voiceResponse: true, stream: true });
  for await (const event of reply) at[event.type] ??= performance.now();
  if ((await reply.result()).output !== ANSWER)
    throw new Error(`It went wrong: ${JSON.stringify(await reply.result())}`);
  const { end = 0, transcript = 0, text_delta: written = 0 } = at;
  return {
    recognition: transcript - end,
    agent: written - transcript,
    synthesis: (await first) - written,
    total: (await first) - end,
  };
}

/** Measures the time to first audio, and the time from a cancel to the stream's end, after which no audio comes. */
async function story(agent: string): Promise<{ firstMs: number; cancelMs: number }> {
  const [first, began] = [speaker.firstAudio(), performance.now()];
  const reply = await kiosk.invoke({ agent, prompt: 'Weather?', voiceResponse: true, stream: true });
  const firstMs = (await first) - began;
  await sleep(300);
  const cancelledAt = performance.now();
  reply.cancel();
  await reply.result().catch(() => {});
  const cancelMs = performance.now() - cancelledAt;
  // Wait for any synthesis in progress to finish.
  await sleep(1000);
  return { firstMs, cancelMs };
}

try {
  for (const id of ['streams', 'waits'])
    await hub.owner.agents.add({
      id,
      type: 'openai',
      url: `http://127.0.0.1:${portOf(storyService)}/${id}`,
      model: 'story',
    });
  await kiosk.pair({
    name: 'Bench',
    kind: 'kiosk',
    invite: (await hub.owner.devices.invite({ agents: ['assistant', '*'] })).invite,
  });
  const sound = { rate: RECOGNITION_RATE, samples: resample(await piper.run(SAID, neverAborted()), RECOGNITION_RATE) };
  const services = [
    wyomingRecogniser({ enabled: true, url: wyoming.recognition }),
    wyomingSynthesiser({ enabled: true, url: wyoming.synthesis }),
  ] as const;
  const contenders = [
    {
      name: 'the models alone',
      turn: () =>
        alone(
          (...job) => whisper.run(...job),
          (...job) => piper.run(...job),
          sound,
        ),
    },
    { name: 'through the hub', turn: () => throughHub(sound) },
    { name: 'Wyoming servers alone', turn: () => alone(...services, sound) },
  ].map((contender) => ({ ...contender, turns: [] as Stages[] }));
  for (let round = -1; round < ROUNDS; round++) {
    for (const { turn, turns } of contenders) {
      // Each turn starts on an idle machine, as a real turn does. The first round is a warm-up.
      const stages = await sleep(500).then(turn);
      if (round >= 0) turns.push(stages);
    }
  }
  const stories = { streams: [await story('streams')], waits: [await story('waits')] };
  while (stories.waits.length < 3)
    for (const agent of ['streams', 'waits'] as const) stories[agent].push(await story(agent));

  const ms = (stage: keyof Stages) => (each?: { turns: Stages[] }) =>
    Math.round(median(each?.turns.map((turn) => turn[stage]) ?? []));
  const columns = {
    RECOGNITION: ms('recognition'),
    AGENT: ms('agent'),
    'FIRST CLAUSE': ms('synthesis'),
    TOTAL: ms('total'),
  };
  console.log(
    `\nEnd of speech to first audio, in ms (medians of ${ROUNDS}).\n\n${table(contenders, { '': ({ name }) => name, ...columns })}\n`,
  );
  const overhead = columns.TOTAL(contenders[1]) / columns.TOTAL(contenders[0]);
  const [streamed = 0, waited = 0] = [stories.streams, stories.waits].map((runs) =>
    Math.round(median(runs.map(({ firstMs }) => firstMs))),
  );
  const cancelMs = Math.max(...[...stories.streams, ...stories.waits].map((run) => run.cancelMs));
  console.log(`Through the hub:   ${overhead.toFixed(2)} times the models alone (target: at most ${TARGETS.overhead})`);
  console.log(
    `A 60-word answer:  first audio in ${streamed} ms, against ${waited} ms for the whole text: ${(waited / streamed).toFixed(1)} times sooner (target: ${TARGETS.streaming})`,
  );
  console.log(`Cancel to silence: ${cancelMs.toFixed(0)} ms at worst (target: under ${TARGETS.cancelMs})`);
  if (overhead > TARGETS.overhead || waited / streamed < TARGETS.streaming || cancelMs >= TARGETS.cancelMs)
    process.exitCode = 1;
} finally {
  kiosk.close();
  wyoming.stop();
  storyService.close().closeAllConnections();
  await Promise.all([hub.stop(), whisper.stop(), piper.stop()]);
}
