// The child process that holds the sentence model.

import { constants, setPriority } from 'node:os';
import { openRuntime } from '../../base/inference/runtime.ts';
import { modelConfig, serveModel } from '../../base/inference/serve-model.ts';
import type { EmbedderConfig } from './embedders.ts';
import { loadSentenceModel } from './sentence-model.ts';

const { runtime, embedder } = modelConfig<EmbedderConfig>();

serveModel(async () => {
  // Run at low priority, because most of this process's work is a backlog that nobody is waiting for.
  setPriority(constants.priority.PRIORITY_LOW);
  return { run: await loadSentenceModel(openRuntime(runtime, { threads: 1 }), embedder), warmUpJob: ['Ready.'] };
});
