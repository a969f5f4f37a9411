import type { Clock } from '../../../protocol/clock.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { RateLimiter } from '../../core/access/rate-limiter.ts';
import type { Questions } from '../../core/deliveries/questions.ts';
import type { Invocations } from '../../core/invocations/invocations.ts';
import type { Feature } from '../../gateway/feature.ts';
import type { LinkRequests } from '../../gateway/links/requests.ts';
import { Speech } from './speech.ts';
import { VoiceLink } from './voice-link.ts';

interface VoiceOptions {
  store: Store;
  clock: Clock;
  log: Log;
  env: Environment;
  invocations: Invocations;
  questions: Questions;
  rateLimiter: RateLimiter;
  requests: LinkRequests;
  settings: Pick<Settings, 'data' | 'speech'>;
}

/** Spoken requests and spoken replies, on any link. */
export function voiceFeature({
  store,
  clock,
  log,
  env,
  invocations,
  questions,
  rateLimiter,
  requests,
  settings,
}: VoiceOptions): Feature {
  const speech = new Speech({ settings, env, clock, log });
  const turn = { store, clock, speech, invocations, questions, rateLimiter, requests, settings };
  const linkOptions = { clock, log, speech, settings, turn };
  return {
    link: (link) => new VoiceLink(link, linkOptions),
    checkup: async () => (await import('./checkup.ts')).checkVoice(speech, settings.speech),
    start: () => speech.start(),
    sweep: () => speech.sweep(),
    stop: () => speech.stop(),
  };
}
