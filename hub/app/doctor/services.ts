// Whether the agents and the voice work. No agent is asked anything, so that a checkup costs nothing and does nothing.

import { z } from 'zod';
import type { Clock } from '../../../protocol/clock.ts';
import { AGENT_PATHS, AINP_PATH, AOP_PATHS, AUTO } from '../../../protocol/constants.ts';
import { asAIPError } from '../../../protocol/errors.ts';
import type { AgentSettings } from '../../../protocol/records/agents.ts';
import type { Finding } from '../../../protocol/records/network.ts';
import { ANTHROPIC_HEADERS, anthropicService } from '../../agents/models/anthropic.ts';
import { HttpClient } from '../../base/http-client/http-client.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { CHECK_TIMEOUT_MS, examine, fault, note, ok, type Verdict } from '../../base/telemetry/findings.ts';
import type { Indexer } from '../../core/memory/search/indexer.ts';
import { resample } from '../../features/voice/audio/resampler.ts';
import { HEARING_RATE } from '../../features/voice/providers/provider.ts';
import type { Speech } from '../../features/voice/speech.ts';
import { checkAgent } from '../check-settings.ts';

const TEST_WORDS = 'Good morning. What time is it?';
const VOICE_MS = 45_000;

export interface Examined {
  id: string;
  settings: AgentSettings;
  /** Known only to a hub that is running. */
  status?: string;
}

interface Surroundings {
  settings: Settings;
  env: Environment;
  clock: Clock;
}

const modelList = z.object({ data: z.array(z.object({ id: z.string() })) });

export function checkAgents(agents: Examined[], around: Surroundings): Promise<Finding>[] {
  const { defaultAgent } = around.settings;
  const found = agents.map((agent) =>
    examine(`Agent ${agent.id}`, () => verdictOn(agent, agents, around), 'Start its service, or correct its "url".'),
  );
  if (defaultAgent === AUTO || agents.some(({ id }) => id === defaultAgent)) return found;
  return [
    ...found,
    examine('Agents', () => fault(`There is no agent ${defaultAgent}.`, 'Add it, or change "defaultAgent".')),
  ];
}

async function verdictOn({ id, settings, status }: Examined, all: Examined[], around: Surroundings): Promise<Verdict> {
  checkAgent(settings, around.settings, around.env, (other) => all.find((each) => each.id === other)?.settings);
  if (status === 'changed') return fault('It has changed since it was approved.', `See \`aip agents show ${id}\`.`);
  if (settings.type === 'dial-in') {
    return status === 'available'
      ? ok('It has dialled in.')
      : note('It is not connected.', 'Start `aip agent run` on its computer.');
  }
  const reached = await reach(settings, around);
  return status === 'failing' && reached.status === 'ok'
    ? fault('Its last runs have all failed.', "The hub's log has why.")
    : reached;
}

async function reach(settings: AgentSettings, around: Surroundings): Promise<Verdict> {
  const signal = AbortSignal.timeout(CHECK_TIMEOUT_MS);
  const get = (url: string, path: string) => new HttpClient({ ...settings, url }, around).get(path, {}, signal);
  switch (settings.type) {
    case 'aip':
      await (await get(settings.url.replace(/\/\.well-known\/aip\/.*/, ''), AGENT_PATHS.manifest)).body?.cancel();
      return ok('It shows its manifest.');
    case 'home-assistant':
      await (await get(settings.url.replace(/\/api\/?$/, ''), '/api/')).body?.cancel();
      return ok('Home Assistant takes the key.');
    case 'anip':
      await (
        await (await import('../../agents/anip/client.ts')).AnipClient.discover(settings, around, signal)
      ).manifest(signal);
      return ok('Its manifest matches its signature.');
    case 'ainp':
      await (await get(settings.url.replace(/\/\.ainp(\/\w*)?$/, ''), `${AINP_PATH}/manifest`)).body?.cancel();
      return ok('It shows its manifest.');
    case 'aop':
      await (await get(settings.url, AOP_PATHS.capabilities)).body?.cancel();
      return ok('It declares its capabilities.');
    case 'anthropic':
      return checkModel(
        anthropicService(settings, around).get('/v1/models', { limit: '1000' }, signal, ANTHROPIC_HEADERS),
        settings.model,
      );
    case 'openai':
      return checkModel(get(settings.url.replace(/\/chat\/completions\/?$/, ''), '/models'), settings.model);
    default:
      return ok('It runs in the hub.');
  }
}

async function checkModel(listing: Promise<Response>, model: string): Promise<Verdict> {
  const response = await listing.catch((error: unknown) => {
    if (!/ answered 40[45]/.test(asAIPError(error).message)) throw error;
  });
  const models = modelList.safeParse(await response?.json().catch(() => undefined)).data?.data.map(({ id }) => id);
  if (!models) return note('Its service answers, but lists no models.', 'Check its "url", which usually ends in /v1.');
  // Services list a model with its tag, its date or its vendor, and take it without.
  const isListed = (id: string) =>
    id === model || id.endsWith(`/${model}`) || /^(:latest|-\d{8})$/.test(id.replace(model, ''));
  if (models.some(isListed)) return ok(`Its service has ${model}.`);
  const some = models.slice(0, 8).join(', ').slice(0, 300);
  return note(`Its service does not list ${model}.`, `Check its "model". The service has: ${some || 'none'}.`);
}

/** Has the hub say something, and listen to that. A hub with no voice is no fault, but one whose voice fails is. */
export async function checkVoice(speech: Speech, { speech: { synthesis } }: Settings): Promise<Finding[]> {
  const signal = AbortSignal.timeout(VOICE_MS);
  const said = speech.synthesise(TEST_WORDS, signal);
  const lacking = (isChosen: unknown) => (thrown: unknown) => {
    const { message, hint } = asAIPError(thrown);
    return isChosen
      ? fault(message, hint ?? 'Start the service, or correct its "url" under "speech".')
      : note(message, hint);
  };
  const speaking = await said.then(() => ok('The hub can speak.'), lacking(synthesis.enabled && synthesis.url));
  async function listen(): Promise<Verdict> {
    if (speaking.status !== 'ok') return note('It is set up, but there is no voice to try it with.');
    const sound = { rate: HEARING_RATE, samples: resample(await said, HEARING_RATE) };
    return ok(`It heard "${await speech.recognise(sound, { callerId: 'doctor', signal })}"`);
  }
  const hearing = await speech.requireRecognition().then(() => listen().catch(lacking(true)), lacking(false));
  return [
    { subject: 'Speaking', ...speaking },
    { subject: 'Hearing', ...hearing },
  ];
}

export async function checkSearch(indexer: Indexer): Promise<Verdict> {
  const { passages, embedder } = await indexer.status();
  if (!embedder) return ok('It finds by words. `aip setup search` adds meaning.');
  await indexer.embedders.current()?.embed([TEST_WORDS], AbortSignal.timeout(VOICE_MS));
  return ok(`${embedder.model} has embedded ${embedder.embedded} of ${passages} passages.`);
}
