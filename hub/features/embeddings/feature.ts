import type { Clock } from '../../../protocol/clock.ts';
import { SECOND_MS } from '../../../protocol/constants.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { ok, runCheck, type Verdict } from '../../base/telemetry/findings.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Indexer } from '../../core/memory/search/indexer.ts';
import type { Feature } from '../../gateway/feature.ts';
import { Embedders } from './embedders.ts';

const CHECK_TEXT = 'Good morning. What time is it?';
const CHECK_TIMEOUT_MS = 45 * SECOND_MS;

interface EmbeddingsOptions {
  clock: Clock;
  log: Log;
  env: Environment;
  indexer: Indexer;
  settings: Pick<Settings, 'data' | 'search'>;
}

/** Search by meaning, with an embedding service or a local model. */
export function embeddingsFeature({ clock, log, env, indexer, settings }: EmbeddingsOptions): Feature {
  const embedders = new Embedders({ settings, env, clock, log });

  async function check(): Promise<Verdict> {
    const { passages, embedder } = await indexer.status();
    if (!embedder) return ok('It finds by words. `aip setup search` adds meaning.');
    await embedders.current()?.embed([CHECK_TEXT], AbortSignal.timeout(CHECK_TIMEOUT_MS));
    return ok(`${embedder.model} has embedded ${embedder.embedded} of ${passages} passages.`);
  }

  return {
    embedder: () => embedders.current(),
    checkup: async () => [
      await runCheck('Search', check, 'Check the settings under "search", or run `aip setup search` again.'),
    ],
    stop: () => embedders.stop(),
  };
}
