import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import type { Clock } from '../../../protocol/clock.ts';
import { messageOf } from '../../../protocol/errors.ts';
import { readModelFile } from '../../base/inference/model-file.ts';
import { type ModelProcess, type ModelSpec, renewProcess } from '../../base/inference/model-process.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Embedder } from '../../core/memory/search/embedder.ts';

/** The file in the data folder that names the local model. Paths in it may be relative to that folder. */
export const SEARCH_FILE = 'search.json';
export const localSearch = z.object({ runtime: z.string(), folder: z.string(), model: z.string() });

const MAX_DIMENSIONS = 8192;
const embeddings = z.object({
  data: z.array(z.object({ index: z.number().optional(), embedding: z.array(z.number()).min(1).max(MAX_DIMENSIONS) })),
});

export interface EmbedderConfig {
  runtime: string;
  /** The model's folder. */
  embedder: string;
}

export const embedderModel = (config: EmbedderConfig): ModelSpec => ({
  name: 'The embedder',
  purpose: 'search',
  setUpCommand: 'aip setup search',
  worker: new URL('worker.js', import.meta.url),
  config,
});

interface EmbedderOptions {
  settings: Pick<Settings, 'data' | 'search'>;
  env: Environment;
  clock: Clock;
  log: Log;
}

/** Finds the embedder: the service in the settings, or else the local model. It looks at each use, so `aip setup search` needs no restart. */
export class Embedders {
  readonly #options: EmbedderOptions;
  #process?: ModelProcess<string[], Float32Array[]>;
  #isStopped = false;
  #lastFault?: string;

  constructor(options: EmbedderOptions) {
    this.#options = options;
  }

  current(): Embedder | undefined {
    const { url, model } = this.#options.settings.search;
    return url ? { model, batch: 32, embed: (texts, signal) => this.#askService(url, texts, signal) } : this.#local();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#process?.stop();
  }

  async #askService(url: string, input: string[], signal: AbortSignal): Promise<Float32Array[]> {
    const { settings, clock, env } = this.#options;
    const { search } = settings;
    const { HttpClient } = await import('../../base/http-client/http-client.ts');
    const service = new HttpClient({ ...search, url }, { clock, env });
    const { data } = await service.json(
      await service.post('/embeddings', { model: search.model, input }, signal),
      embeddings,
    );
    if (data.length !== input.length) throw service.fault(`gave ${data.length} embeddings for ${input.length} texts`);
    return data.sort((a, b) => (a.index ?? 0) - (b.index ?? 0)).map(({ embedding }) => Float32Array.from(embedding));
  }

  #local(): Embedder | undefined {
    const { settings, clock, log } = this.#options;
    const installed = this.#installed();
    const spec =
      installed &&
      embedderModel({
        runtime: resolve(settings.data, installed.runtime),
        embedder: resolve(settings.data, installed.folder),
      });
    const local = renewProcess(this.#process, spec, { clock, log });
    this.#process = local;
    // A search has to wait for the batch that is being embedded, so batches are small.
    return (
      installed && local && { model: installed.model, batch: 4, embed: (texts, signal) => local.run(texts, signal) }
    );
  }

  #installed(): z.infer<typeof localSearch> | undefined {
    const { settings, log } = this.#options;
    const file = join(settings.data, SEARCH_FILE);
    try {
      return !this.#isStopped && existsSync(file) ? readModelFile(file, localSearch) : undefined;
    } catch (error) {
      if (this.#lastFault !== messageOf(error)) log.warn(`${messageOf(error)} Run \`aip setup search\` again.`);
      this.#lastFault = messageOf(error);
      return undefined;
    }
  }
}
