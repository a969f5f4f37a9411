import { z } from 'zod';
import { asAIPError } from '../../../protocol/errors.ts';
import type { AgentSettings } from '../../../protocol/records/agents.ts';
import { HttpClient, type HttpClientOptions } from '../../base/http-client/http-client.ts';
import { note, ok, type Verdict } from '../../base/telemetry/findings.ts';
import { ANTHROPIC_HEADERS, anthropicClient } from './anthropic.ts';

const modelList = z.object({ data: z.array(z.object({ id: z.string() })) });

/** Checks that a model's service answers, and that it lists the model. */
export function probeModel(
  settings: AgentSettings<'openai' | 'anthropic'>,
  http: HttpClientOptions,
  signal: AbortSignal,
): Promise<Verdict> {
  const listing =
    settings.type === 'anthropic'
      ? anthropicClient(settings, http).get('/v1/models', { limit: '1000' }, signal, ANTHROPIC_HEADERS)
      : new HttpClient({ ...settings, url: settings.url.replace(/\/chat\/completions\/?$/, '') }, http).get(
          '/models',
          {},
          signal,
        );
  return checkModel(listing, settings.model);
}

async function checkModel(listing: Promise<Response>, model: string): Promise<Verdict> {
  const response = await listing.catch((error: unknown) => {
    if (!/ answered 40[45]/.test(asAIPError(error).message)) throw error;
  });
  const models = modelList.safeParse(await response?.json().catch(() => undefined)).data?.data.map(({ id }) => id);
  if (!models) return note('Its service answers, but lists no models.', 'Check its "url", which usually ends in /v1.');
  // Services list a model with its tag, date or vendor, but also accept the name without them.
  const isListed = (id: string) =>
    id === model || id.endsWith(`/${model}`) || /^(:latest|-\d{8})$/.test(id.replace(model, ''));
  if (models.some(isListed)) return ok(`Its service has ${model}.`);
  const sample = models.slice(0, 8).join(', ').slice(0, 300);
  return note(`Its service does not list ${model}.`, `Check its "model". The service has: ${sample || 'none'}.`);
}
